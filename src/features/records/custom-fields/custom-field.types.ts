import { GraphQLJSON } from 'graphql-scalars';
import { ID, InputType, ObjectType } from 'type-graphql';
import { type CustomFieldType, MAX_CUSTOM_TEXT_LENGTH } from '../../../access/deciding/custom-fields';
import type { ModuleKey } from '../../../access/deciding/permission';
import { describeEnum, NonNull, Nullable } from '../../api/decorators';
import { ModuleEnum } from '../../catalog/modules';

const CustomFieldTypeEnum = describeEnum<CustomFieldType>('CustomFieldType', 'What a custom field holds.', {
  TEXT: `A string of up to ${MAX_CUSTOM_TEXT_LENGTH} characters.`,
  NUMBER: 'A JSON number.',
  BOOLEAN: 'True or false.',
  DATE: 'A string, YYYY-MM-DD.',
});

@ObjectType()
@InputType({ description: 'A new custom field.' })
export class CreateCustomFieldInput {
  @NonNull(() => ModuleEnum, 'The module whose records have it.') module!: ModuleKey;
  @NonNull(() => String, 'Its name in `custom`: a letter, then up to 63 letters, digits and underscores.')
  key!: string;
  @NonNull(() => String, 'What people see.') label!: string;
  @NonNull(() => CustomFieldTypeEnum, 'What it holds.') type!: CustomFieldType;
}

@ObjectType({
  description: 'A field that the organization added to a module. Roles restrict it as `custom.<key>`.',
})
export class CustomField extends CreateCustomFieldInput {
  @NonNull(() => ID, "The field's id.") id!: string;
}

@InputType({
  description:
    "Conditions on one custom field. All that are given must hold, and values have the field's type.",
})
export class CustomFieldFilter {
  @NonNull(() => String, "The field's key.") key!: string;
  @Nullable(() => GraphQLJSON, 'Exactly this.') eq?: unknown;
  @Nullable(() => GraphQLJSON, 'This or more. Not for BOOLEAN.') gte?: unknown;
  @Nullable(() => GraphQLJSON, 'This or less. Not for BOOLEAN.') lte?: unknown;
  @Nullable(() => String, 'Holds this text, ignoring case. Only for TEXT.') contains?: string | null;
  @Nullable(() => Boolean, 'True matches records without a value, false those with one.') isNull?:
    boolean | null;
}
