import { useApolloClient } from '@apollo/client/react';
import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { FieldFragment, ModuleFragment } from '../generated/graphql';
import { useTexts } from '../texts/language';
import { FormDialog } from '../ui/dialog';
import type { Typed } from '../ui/form';
import { FieldInput, textOf, typedValue } from './field-input';
import { valueOf } from './field-value';
import { type BusinessRecord, createDocument, isCustom, updateDocument } from './module-documents';
import { pathOf } from './paths';

interface Props {
  module: ModuleFragment;
  record?: BusinessRecord;
  onClose: () => void;
}

export function RecordForm({ module, record, onClose }: Props): ReactNode {
  const t = useTexts();
  const client = useApolloClient();
  const navigate = useNavigate();

  const submit = async (typed: Typed): Promise<void> => {
    // Only what was changed is sent. Browsers turn a text area's line ends into \n.
    const changed = module.fields.filter(
      (field) =>
        typed.has(field.name) &&
        typed.text(field.name) !== textOf(field, valueOf(record, field)).replace(/\r\n?/g, '\n'),
    );
    const values = (fields: FieldFragment[]): object =>
      Object.fromEntries(fields.map((field) => [field.inputName, typedValue(typed, field)]));
    const input = {
      ...values(changed.filter((field) => !isCustom(field))),
      custom: values(changed.filter(isCustom)),
    };
    if (record) {
      await client.mutate({
        mutation: updateDocument(module),
        variables: { id: record.id, version: record.version, input },
      });
    } else {
      const { data } = await client.mutate({ mutation: createDocument(module), variables: { input } });
      await navigate(pathOf(module.module, data?.saved?.id));
    }
  };

  return (
    <FormDialog
      title={record ? t.records.edit : t.records.new}
      size="lg"
      onSubmit={submit}
      onClose={onClose}
      explanations={record && { CONFLICT: t.records.changedMeanwhile }}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
        {module.fields.map((field) => (
          <FieldInput key={field.name} module={module.module} field={field} value={valueOf(record, field)} />
        ))}
      </SimpleGrid>
    </FormDialog>
  );
}
