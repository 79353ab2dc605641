import { Badge } from '@mantine/core';
import { EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useTexts } from '../texts/language';

/** Stands for a withheld value, which must not pass for an empty one. */
export function Hidden(): ReactNode {
  const { records } = useTexts();
  return (
    <Badge color="gray" leftSection={<EyeOff size={12} />} title={records.hiddenHint} miw="max-content">
      {records.hidden}
    </Badge>
  );
}
