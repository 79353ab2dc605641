import { useMutation, useQuery } from '@apollo/client/react';
import { Badge, Group, NativeSelect, Text, Textarea } from '@mantine/core';
import type { ReactNode } from 'react';
import {
  ActivitiesDocument,
  type ActivityKind,
  AddActivityDocument,
  DeleteActivityDocument,
  type ListedActivityFragment,
  UpdateActivityDocument,
} from '../generated/graphql';
import { formatInstant, fullName } from '../texts/formats';
import { optionsOf, useTexts } from '../texts/language';
import { AddButton } from '../ui/buttons';
import { FormDialog, useDialog } from '../ui/dialog';
import { Failure } from '../ui/failure';
import { Loaded } from '../ui/loaded';
import { Empty, Section } from '../ui/page';
import { Pager, usePaging } from '../ui/paging';
import { RowMenu } from '../ui/row-menu';
import { useAction } from '../ui/use-action';

export function Activities({ recordId }: { recordId: string }): ReactNode {
  const t = useTexts();
  const [dialog, open] = useDialog();
  const resolving = useAction();
  const paging = usePaging();
  const query = useQuery(ActivitiesDocument, { variables: { id: recordId, after: paging.after } });
  const [add] = useMutation(AddActivityDocument);
  const [update] = useMutation(UpdateActivityDocument);
  const [remove] = useMutation(DeleteActivityDocument);

  const bodyInput = (body?: string): ReactNode => (
    <Textarea
      name="body"
      label={t.records.activityBody}
      defaultValue={body}
      rows={4}
      required
      data-autofocus
    />
  );
  const write = (parentId?: string): void =>
    open((close) => (
      <FormDialog
        title={parentId ? t.records.reply : t.records.newActivity}
        onClose={close}
        onSubmit={(typed) =>
          add({
            variables: {
              input: {
                recordId,
                parentId,
                body: typed.text('body'),
                kind: parentId ? 'COMMENT' : (typed.text('kind') as ActivityKind),
              },
            },
          })
        }
      >
        {!parentId && (
          <NativeSelect name="kind" label={t.records.activityKind} data={optionsOf(t.terms.activityKinds)} />
        )}
        {bodyInput()}
      </FormDialog>
    ));

  const entry = ({
    id,
    kind,
    body,
    author,
    createdAt,
    resolvedAt,
    parent,
    permissions,
  }: ListedActivityFragment): ReactNode => {
    const edit = (close: () => void): ReactNode => (
      <FormDialog
        title={t.common.edit}
        onClose={close}
        onSubmit={(typed) => update({ variables: { id, input: { body: typed.text('body') } } })}
      >
        {bodyInput(body)}
      </FormDialog>
    );
    const confirmDeletion = (close: () => void): ReactNode => (
      <FormDialog
        title={t.records.deleteActivity}
        hint={t.common.irreversible}
        submitLabel={t.common.delete}
        danger
        onClose={close}
        onSubmit={() => remove({ variables: { id } })}
      />
    );
    return (
      <article key={id}>
        <Group justify="space-between" wrap="nowrap" align="flex-start">
          <Group gap="xs">
            <Badge color={kind === 'ISSUE' && !resolvedAt ? 'orange' : 'gray'}>
              {t.terms.activityKinds[kind]}
            </Badge>
            {resolvedAt && <Badge color="green">{t.records.resolved}</Badge>}
            <Text size="sm" fw={500}>
              {fullName(author)}
            </Text>
            <Text size="xs" c="dimmed">
              {formatInstant(t, createdAt)}
              {parent && `, ${t.records.replyTo(fullName(parent.author))}`}
            </Text>
          </Group>
          <RowMenu
            name={t.terms.activityKinds[kind]}
            entries={[
              { label: t.records.reply, onClick: () => write(id) },
              permissions.resolve && {
                label: resolvedAt ? t.records.reopen : t.records.resolve,
                onClick: () =>
                  void resolving.run(() => update({ variables: { id, input: { resolved: !resolvedAt } } })),
              },
              permissions.edit && { label: t.common.edit, onClick: () => open(edit) },
              permissions.delete && {
                label: t.common.delete,
                onClick: () => open(confirmDeletion),
                danger: true,
              },
            ]}
          />
        </Group>
        <Text size="sm" className="prose">
          {body}
        </Text>
      </article>
    );
  };

  return (
    <Section
      title={t.records.activities}
      actions={
        <AddButton minor onClick={() => write()}>
          {t.records.newActivity}
        </AddButton>
      }
    >
      {resolving.error !== undefined && <Failure error={resolving.error} />}
      <Loaded query={query}>
        {({ record }) => (
          <>
            {record?.activities.nodes.length ? (
              record.activities.nodes.map(entry)
            ) : (
              <Empty>{t.common.nothingYet}</Empty>
            )}
            <Pager paging={paging} page={record?.activities} />
          </>
        )}
      </Loaded>
      {dialog}
    </Section>
  );
}
