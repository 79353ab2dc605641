import { Button, type ButtonProps, Loader } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';

/** Rests while it is busy or has nothing to do. A disabled button would drop the keyboard's focus. */
export function SteadyButton({
  busy = false,
  idle = false,
  onClick,
  ...button
}: ButtonProps & { busy?: boolean; idle?: boolean; type?: 'submit'; onClick?: () => void }): ReactNode {
  return (
    <Button
      {...button}
      aria-disabled={busy || idle}
      data-disabled={idle || undefined}
      leftSection={busy && <Loader size={14} color="currentColor" />}
      onClick={(event) => (busy || idle ? event.preventDefault() : onClick?.())}
    />
  );
}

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
