import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import logo from './logo.svg?no-inline';

export function Brand(): ReactNode {
  return (
    <Group gap={8} wrap="nowrap">
      <img src={logo} alt="" width={28} height={28} />
      <Text fw={700} size="lg">
        Ambit
      </Text>
    </Group>
  );
}
