import { useMutation } from '@apollo/client/react';
import { CloseButton, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type CommonFieldsFragment, UpdateAssigneesDocument } from '../generated/graphql';
import { fullName } from '../texts/formats';
import { useTexts } from '../texts/language';
import { AddButton } from '../ui/buttons';
import { FormDialog, useDialog } from '../ui/dialog';
import { Failure } from '../ui/failure';
import { Section } from '../ui/page';
import { useAction } from '../ui/use-action';
import { UserPicker } from '../users/person-inputs';

export function Assignees({
  record: { id, assignees, permissions },
}: {
  record: CommonFieldsFragment;
}): ReactNode {
  const t = useTexts();
  const [dialog, open] = useDialog();
  const { error, run } = useAction();
  const [update] = useMutation(UpdateAssigneesDocument);

  const assign = (close: () => void): ReactNode => (
    <FormDialog
      title={t.records.assign}
      onClose={close}
      onSubmit={(typed) => update({ variables: { id, add: typed.all('userId') } })}
    >
      <UserPicker
        name="userId"
        label={t.users.user}
        required
        offers={(user) => user.active && !assignees.some((assignee) => assignee.id === user.id)}
      />
    </FormDialog>
  );

  return (
    <Section
      title={t.records.assignees}
      actions={
        permissions.assign && (
          <AddButton minor onClick={() => open(assign)}>
            {t.records.assign}
          </AddButton>
        )
      }
    >
      {assignees.length === 0 && (
        <Text size="sm" c="dimmed">
          {t.common.none}
        </Text>
      )}
      {assignees.map((user) => (
        <Group key={user.id} justify="space-between" wrap="nowrap">
          <Text size="sm">{fullName(user)}</Text>
          {permissions.assign && (
            <CloseButton
              aria-label={t.records.unassign(fullName(user))}
              onClick={() => void run(() => update({ variables: { id, remove: [user.id] } }))}
            />
          )}
        </Group>
      ))}
      {error !== undefined && <Failure error={error} />}
      {dialog}
    </Section>
  );
}
