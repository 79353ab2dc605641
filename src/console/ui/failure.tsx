import { CombinedGraphQLErrors } from '@apollo/client';
import { Alert, Button, Stack, Text } from '@mantine/core';
import { CircleAlert } from 'lucide-react';
import type { GraphQLFormattedError } from 'graphql';
import type { ReactNode } from 'react';
import { useTexts } from '../texts/language';

/** What a screen can say of an error code more exactly than the general wording does. */
export type Explanations = Partial<Record<string, string>>;

export const refusalIn = (error: unknown): GraphQLFormattedError | undefined =>
  CombinedGraphQLErrors.is(error) ? error.errors[0] : undefined;

interface Props {
  error: unknown;
  explanations?: Explanations;
  onRetry?: () => void;
}

export function Failure({ error, explanations, onRetry }: Props): ReactNode {
  const t = useTexts();
  const refusal = refusalIn(error);
  const code = String(refusal?.extensions?.code);
  const general: Explanations = t.terms.errors;
  // The server's message is in English, so it shows only where the console has nothing exact to say.
  const detail = code === 'BAD_USER_INPUT' || !explanations?.[code] ? refusal?.message : undefined;
  return (
    <Alert
      color="red"
      icon={<CircleAlert />}
      title={explanations?.[code] ?? general[code] ?? t.common.unreachable}
    >
      {(detail ?? onRetry) && (
        <Stack gap="xs" align="flex-start">
          {detail && (
            <Text size="sm" lang="en">
              {detail}
            </Text>
          )}
          {onRetry && (
            <Button variant="default" size="xs" onClick={onRetry}>
              {t.common.retry}
            </Button>
          )}
        </Stack>
      )}
    </Alert>
  );
}
