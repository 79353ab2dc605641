import { useQuery } from '@apollo/client/react';
import { Badge, Divider, Group, SegmentedControl, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ExplainAccessDocument, type Right, WhoCanAccessDocument } from '../generated/graphql';
import { fullName } from '../texts/formats';
import { optionsOf, useTexts, wordFor } from '../texts/language';
import { Loaded } from '../ui/loaded';
import { Section } from '../ui/page';
import { Pager, usePaging } from '../ui/paging';
import { UserPicker } from '../users/person-inputs';

function Explanation({ recordId, userId }: { recordId: string; userId?: string }): ReactNode {
  const t = useTexts();
  return (
    <Loaded query={useQuery(ExplainAccessDocument, { variables: { id: recordId, userId } })}>
      {({ explainAccess }) =>
        explainAccess?.map(({ right, allowed, message }) => (
          <div key={right}>
            <Group gap="xs">
              <Text size="sm" fw={500}>
                {t.terms.rights[right]}
              </Text>
              <Badge color={allowed ? 'green' : 'red'}>
                {allowed ? t.records.allowed : t.records.denied}
              </Badge>
            </Group>
            <Text size="sm" c="dimmed">
              {message}
            </Text>
          </div>
        ))
      }
    </Loaded>
  );
}

export function OwnAccess({ recordId }: { recordId: string }): ReactNode {
  return (
    <Section title={useTexts().records.yourAccess}>
      <Explanation recordId={recordId} />
    </Section>
  );
}

export function WhoHasAccess({ recordId }: { recordId: string }): ReactNode {
  const t = useTexts();
  const [right, setRight] = useState<Right>('READ');
  const [userId, setUserId] = useState<string>();
  const paging = usePaging(right);
  const query = useQuery(WhoCanAccessDocument, { variables: { id: recordId, right, after: paging.after } });
  return (
    <Section title={t.records.whoCanAccess}>
      <SegmentedControl
        aria-label={t.roles.right}
        data={optionsOf(t.terms.rights)}
        value={right}
        onChange={(value) => setRight(value as Right)}
      />
      <Loaded query={query}>
        {({ whoCanAccess }) => (
          <>
            {whoCanAccess?.nodes.map(({ user, decision: { reason, via } }) => (
              <div key={user.id}>
                <Text size="sm" fw={500}>
                  {fullName(user)}{' '}
                  <Text span inherit fw={400} c="dimmed">
                    · {user.role?.name}
                  </Text>
                </Text>
                <Text size="sm" c="dimmed">
                  {wordFor(t.terms.reasons, reason)}
                  {via && via.id !== user.id && `: ${fullName(via)}`}
                </Text>
              </div>
            ))}
            <Pager paging={paging} page={whoCanAccess} />
          </>
        )}
      </Loaded>
      <Divider />
      <UserPicker label={t.records.checkUser} onPick={setUserId} />
      {userId && <Explanation key={userId} recordId={recordId} userId={userId} />}
    </Section>
  );
}
