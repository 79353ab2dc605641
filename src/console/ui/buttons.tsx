import { Button } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';

export function AddButton({
  minor,
  onClick,
  children,
}: {
  minor?: boolean;
  onClick: () => void;
  children: string;
}): ReactNode {
  return (
    <Button
      leftSection={<Plus size={16} />}
      onClick={onClick}
      {...(minor && { variant: 'default', size: 'xs' })}
    >
      {children}
    </Button>
  );
}
