import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { useTexts } from '../texts/language';

export const BANNER_HEIGHT = 52;

export function ViewAsBanner(): ReactNode {
  const { shell } = useTexts();
  const { viewed, viewAs } = useSession();
  if (!viewed) return null;
  return (
    <Group role="status" h={BANNER_HEIGHT} px="md" bg="yellow.3" justify="center" wrap="nowrap">
      <Text fz={{ base: 'xs', sm: 'sm' }} lh={1.2} fw={600} lineClamp={3}>
        {shell.viewingAs(viewed.name)}
      </Text>
      <Button size="xs" variant="default" flex="none" onClick={() => viewAs(null)}>
        {shell.stopViewing}
      </Button>
    </Group>
  );
}
