import type { ModuleKey, ModuleTraits } from '../../access/deciding/permission';
import { snakeCase } from '../../postgres/sql';
import type { ValueType } from '../paging/ordering';

export type FieldKind = 'text' | 'longText' | 'decimal' | 'date' | 'dateTime' | 'status' | 'link';

export interface FieldDefinition {
  readonly kind: FieldKind;
  readonly description: string;
  /** Lists can start from it and walk in its order. A migration must make its index. */
  readonly indexed?: boolean;
  /** For text: an e-mail address is compared without case, and a phone number is also searched by its digits. */
  readonly holds?: 'email' | 'phone';
  /** For a link: the module that it points to. */
  readonly target?: ModuleKey;
  /** For a link: the name of the list that shows it from the other end. */
  readonly inverse?: { readonly name: string; readonly description: string };
}

export interface ModuleDefinition {
  readonly key: ModuleKey;
  readonly typeName: string;
  readonly listName: string;
  readonly description: string;
  /** Modules that give a field the same name share its column, so they must give it the same kind. */
  readonly fields: Readonly<Record<string, FieldDefinition>>;
  /** What a new organization starts with, by language. */
  readonly statuses: Readonly<Record<'en' | 'pl', readonly string[]>>;
  /** The module that its clients come from. Having clients gives it a team and timesheets too. */
  readonly clients?: ModuleKey;
  /** Its records are numbered by the pattern in the sales settings. */
  readonly numbered?: boolean;
  /** The date field that the default validity in the sales settings fills in. */
  readonly expiryField?: string;
  readonly isSales?: boolean;
  readonly startsPrivate?: boolean;
}

export interface RecordField extends FieldDefinition {
  /** As in the API's output and in permissions: `contact`. */
  readonly name: string;
  /** As in input and in a row: `contactId`. */
  readonly property: string;
  readonly column: string;
  readonly type: ValueType;
}

export interface RecordModule extends ModuleTraits, Omit<ModuleDefinition, 'fields' | keyof ModuleTraits> {
  readonly ownFields: readonly RecordField[];
  /** Everything that a user can type in: the common fields, then its own. */
  readonly fields: readonly RecordField[];
  readonly hasCurrency: boolean;
}

const VALUE_TYPES: Record<FieldKind, ValueType> = {
  text: 'text',
  longText: 'text',
  decimal: 'numeric',
  date: 'date',
  dateTime: 'timestamptz',
  status: 'uuid',
  link: 'uuid',
};

function describeFields(definitions: ModuleDefinition['fields']): RecordField[] {
  return Object.entries(definitions).map(([name, definition]) => {
    const type = VALUE_TYPES[definition.kind];
    const property = type === 'uuid' ? `${name}Id` : name;
    return { ...definition, name, property, column: snakeCase(property), type };
  });
}

const COMMON_FIELDS = describeFields({
  name: { kind: 'text', indexed: true, description: 'What the record is called.' },
  description: { kind: 'longText', description: 'Free text about the record.' },
  status: { kind: 'status', description: "One of the module's statuses." },
});

function describeModule(definition: ModuleDefinition): RecordModule {
  const ownFields = describeFields(definition.fields);
  const fields = [...COMMON_FIELDS, ...ownFields];
  return {
    ...definition,
    ownFields,
    fields,
    hasTeam: definition.clients !== undefined,
    hasCurrency: ownFields.some((field) => field.kind === 'decimal'),
    isSales: definition.isSales ?? false,
    startsPrivate: definition.startsPrivate ?? false,
    restrictable: fields.map((field) => field.name).filter((name) => name !== 'name'),
  };
}

export const amountFieldsOf = ({ fields }: RecordModule): string[] =>
  fields.flatMap(({ kind, name }) => (kind === 'decimal' ? name : []));

/** The modules that this build serves. */
export class Catalog {
  readonly modules: readonly RecordModule[];
  private readonly byKey: ReadonlyMap<ModuleKey, RecordModule>;

  constructor(definitions: readonly ModuleDefinition[]) {
    this.modules = definitions.map(describeModule);
    this.byKey = new Map(this.modules.map((module) => [module.key, module]));
  }

  module(key: ModuleKey | undefined): RecordModule {
    const module = this.byKey.get(key ?? '');
    if (!module) throw new Error(`Expected a module of the catalog, received ${String(key)}`);
    return module;
  }
}
