import { Text, type TextProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { useTexts } from '../texts/language';
import { translate } from '../texts/server-message';

/** A sentence of the server's: translated if the console knows it, and else marked as English. */
export function ServerMessage({ message, ...text }: TextProps & { message: string }): ReactNode {
  const translated = translate(useTexts().messages, message);
  return (
    <Text {...text} className="prose" lang={translated ? undefined : 'en'}>
      {translated ?? message}
    </Text>
  );
}
