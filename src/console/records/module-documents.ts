import { gql, type TypedDocumentNode } from '@apollo/client';
import { print } from 'graphql';
import {
  type ArchiveState,
  CommonFieldsFragmentDoc,
  type CommonFieldsFragment,
  type FieldFragment,
  type ModuleFragment,
  type PagingFragment,
} from '../generated/graphql';

// The fields that all records share have generated types. A module's own fields come from the server's description
// of it, so a new module needs no change here.

export type BusinessRecord = CommonFieldsFragment & Partial<Record<string, unknown>>;

export const isCustom = (field: FieldFragment): boolean => field.customLabel !== null;

const COMMON_SOURCE = print(CommonFieldsFragmentDoc);
const COMMON = ['name', 'description', 'status'];

export const ownFields = ({ fields }: ModuleFragment): FieldFragment[] =>
  fields.filter((field) => !isCustom(field) && !COMMON.includes(field.name));

function selection(module: ModuleFragment): string {
  const fields = ownFields(module).map(({ name, type }) => (type === 'LINK' ? `${name} { id name }` : name));
  if (module.fields.some(({ type }) => type === 'DECIMAL')) fields.push('currency');
  if (module.numbered) fields.push('number');
  return `...CommonFields ... on ${module.typeName} { id ${fields.join(' ')} }`;
}

interface Listed {
  list: { totalCount: number; pageInfo: PagingFragment; nodes: BusinessRecord[] } | null;
}

export function listDocument(
  module: ModuleFragment,
  searching: boolean,
): TypedDocumentNode<Listed, { archived: ArchiveState; after?: string; text?: string }> {
  const list = searching ? `search(text: $text, modules: [${module.module}],` : `${module.listName}(`;
  return gql(`query List($archived: ArchiveState, $after: String ${searching ? '$text: String!' : ''}) {
    list: ${list} archived: $archived, first: 25, after: $after) { totalCount pageInfo { hasNextPage endCursor } nodes { ${selection(module)} } }
  } ${COMMON_SOURCE}`);
}

export const recordDocument = (
  module: ModuleFragment,
): TypedDocumentNode<{ record: BusinessRecord | null }, { id: string }> =>
  gql(`query Record($id: ID!) { record(id: $id) { ${selection(module)} } } ${COMMON_SOURCE}`);

export const createDocument = ({
  typeName,
}: ModuleFragment): TypedDocumentNode<{ saved: { id: string } | null }, { input: object }> =>
  gql(`mutation Create($input: Create${typeName}Input!) { saved: create${typeName}(input: $input) { id } }`);

export const updateDocument = ({
  typeName,
}: ModuleFragment): TypedDocumentNode<unknown, { id: string; version: number; input: object }> =>
  gql(`mutation Update($id: ID!, $version: Int!, $input: Update${typeName}Input!) {
    update${typeName}(id: $id, expectedVersion: $version, input: $input) { id }
  }`);
