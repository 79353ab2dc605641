import { unique } from '../support/organization';

export const LOG_TIME = 'mutation ($input: LogTimeInput!) { logTime(input: $input) { id } }';
export const UPDATE_TIME = `mutation ($id: ID!, $input: UpdateTimeEntryInput!) {
  updateTimeEntry(id: $id, input: $input) { date minutes note user { id } }
}`;
export const DELETE_TIME = 'mutation ($id: ID!) { deleteTimeEntry(id: $id) }';

export const STATUSES = 'query ($module: Module!) { statuses(module: $module) { id name } }';
export const CREATE_STATUS = `mutation ($module: Module!, $name: String!) {
  createStatus(module: $module, name: $name) { id }
}`;
export const RENAME_STATUS =
  'mutation ($id: ID!, $name: String!) { renameStatus(id: $id, name: $name) { id } }';
export const DELETE_STATUS = 'mutation ($id: ID!) { deleteStatus(id: $id) }';

export const POSITIONS = '{ dictionaryEntries(dictionary: POSITION) { id name } }';
export const CREATE_POSITION = `mutation ($name: String!) {
  createDictionaryEntry(dictionary: POSITION, name: $name) { id }
}`;
export const RENAME_POSITION = `mutation ($id: ID!, $name: String!) {
  renameDictionaryEntry(id: $id, name: $name) { id }
}`;
export const DELETE_POSITION = 'mutation ($id: ID!) { deleteDictionaryEntry(id: $id) }';

export const CLAUSES = '{ clauses { id name text } }';
export const CREATE_CLAUSE = `mutation ($name: String!, $text: String! = "I agree.") {
  createClause(input: { name: $name, text: $text }) { id }
}`;
export const UPDATE_CLAUSE = `mutation ($id: ID!, $name: String, $text: String) {
  updateClause(id: $id, input: { name: $name, text: $text }) { id }
}`;
export const DELETE_CLAUSE = 'mutation ($id: ID!) { deleteClause(id: $id) }';

export const SALES_SETTINGS = '{ salesSettings { currency offerNumberPattern offerValidityDays } }';
export const UPDATE_SALES = `mutation ($input: SalesSettingsInput!) {
  updateSalesSettings(input: $input) { currency offerNumberPattern offerValidityDays }
}`;
export const EMAIL_SETTINGS = '{ emailSettings { senderName replyTo footer } }';
export const UPDATE_EMAIL = `mutation ($input: EmailSettingsInput!) {
  updateEmailSettings(input: $input) { senderName replyTo footer }
}`;
export const UPDATE_ORGANIZATION = `mutation ($input: UpdateOrganizationInput!) {
  updateOrganization(input: $input) { name slug }
}`;

export const CUSTOM_FIELDS =
  'query ($module: Module!) { customFields(module: $module) { module key label type } }';
export const CREATE_FIELD = `mutation ($module: Module!, $key: String!, $label: String! = "Label", $type: CustomFieldType! = TEXT) {
  createCustomField(input: { module: $module, key: $key, label: $label, type: $type }) { id }
}`;
export const DELETE_FIELD = 'mutation ($id: ID!) { deleteCustomField(id: $id) }';

/** Runs a mutation that creates something, under a fresh name unless given one, and returns its id. */
export async function make(member, mutation: string, variables = {}) {
  const { id } = await member.get(mutation, { name: unique('name'), ...variables });
  return id;
}

/** Creates custom fields from types by key, and returns their ids by key. */
export async function defineFields(member, module: string, types: Record<string, string>) {
  const ids = {};
  for (const [key, type] of Object.entries(types))
    ids[key] = await make(member, CREATE_FIELD, { module, key, type });
  return ids;
}
