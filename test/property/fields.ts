import { ownFieldsOf } from '../records/own-fields';

export const CUSTOM_KEY = 'remark';
export const CUSTOM_FIELD = `custom.${CUSTOM_KEY}`;

/** The module's own field that a world restricts: a text where there is one, since only those are searched. */
export const ownFieldOf = (module: string) =>
  ownFieldsOf(module).find(({ kind }) => kind === 'text') ?? ownFieldsOf(module)[0];

/** A world restricts one field of each kind; `fieldsOf` names them in this order. */
export const FIELD_KINDS = ['description', 'own field', 'custom field'];
export const fieldsOf = (module: string) => ['description', ownFieldOf(module).field, CUSTOM_FIELD];

export const valuesFor = (module: string, index: number) => ({
  description: `Details ${index}`,
  [ownFieldOf(module).field]: ownFieldOf(module).low,
  [CUSTOM_FIELD]: `Remark ${index}`,
});

/** Values by field name, in the shape that a mutation takes. */
export const asInput = ({ [CUSTOM_FIELD]: custom, ...builtIn }) => ({
  ...builtIn,
  ...(custom && { custom: { [CUSTOM_KEY]: custom } }),
});
