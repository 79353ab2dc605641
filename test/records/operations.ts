import { MODULES } from '../support/modules';

export const ALL_MODULES = Object.keys(MODULES);
export const TEAM_MODULES = ALL_MODULES.filter((module) => MODULES[module].hasTeam);
export const UNKNOWN_ID = '0190a1b2-c3d4-7e5f-8a6b-7c8d9e0f1a2b';

export const ASSIGN = `mutation ($id: ID!, $add: [ID!], $remove: [ID!]) {
  updateAssignees(recordId: $id, add: $add, remove: $remove) { id assignees { id } }
}`;
export const UPDATE_CLIENTS = `mutation ($id: ID!, $add: [ID!], $remove: [ID!]) {
  updateClients(recordId: $id, add: $add, remove: $remove) { id }
}`;
export const ARCHIVE = 'mutation ($id: ID!) { archiveRecord(id: $id) { id archivedAt } }';
export const UNARCHIVE = 'mutation ($id: ID!) { unarchiveRecord(id: $id) { id archivedAt } }';
export const DELETE = 'mutation ($id: ID!) { deleteRecord(id: $id) }';
export const ADD_ACTIVITY = 'mutation ($input: AddActivityInput!) { addActivity(input: $input) { id } }';
export const SEARCH = `query ($text: String!, $modules: [Module!], $archived: ArchiveState, $first: Int, $after: String) {
  search(text: $text, modules: $modules, archived: $archived, first: $first, after: $after) {
    totalCount nodes { id name } pageInfo { hasNextPage endCursor }
  }
}`;

/** A module's list. Takes `$filter`, `$orderBy`, `$archived`, `$first` and `$after`. */
export function listQuery(module: string, selection = 'id name') {
  const { type, list } = MODULES[module];
  return `query ($filter: ${type}Filter, $orderBy: [${type}Order!], $archived: ArchiveState, $first: Int, $after: String) {
    ${list}(filter: $filter, orderBy: $orderBy, archived: $archived, first: $first, after: $after) {
      totalCount nodes { ${selection} } edges { cursor node { id } }
      pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
    }
  }`;
}

/** One record. Takes `$id`. */
export const recordQuery = (module: string, selection: string) =>
  `query ($id: ID!) { record(id: $id) { ... on ${MODULES[module].type} { ${selection} } } }`;

export const read = (member, module: string, id: string, selection = 'id') =>
  member.get(recordQuery(module, selection), { id });

export const idsOf = (items) => items.map((item) => item.id);
export const sorted = (values) => [...values].sort();

/** The names on a page that holds the whole list, having checked that the count agrees. */
export async function namesOn(member, query: string, variables = {}) {
  const { nodes, totalCount } = await member.get(query, variables);
  expect(totalCount).toBe(nodes.length);
  return nodes.map((node) => node.name);
}

export const listNames = (member, module: string, variables = {}) =>
  namesOn(member, listQuery(module), variables);

/** Follows the cursors to the end and returns every node met. */
export async function walkPages(member, query: string, variables, first: number) {
  const nodes = [];
  for (let after = null; ;) {
    const page = await member.get(query, { ...variables, first, after });
    nodes.push(...page.nodes);
    if (nodes.length > page.totalCount) throw new Error('The pages hold more rows than the count.');
    if (!page.pageInfo.hasNextPage) return nodes;
    expect(page.nodes).toHaveLength(first);
    after = page.pageInfo.endCursor;
  }
}

/** Runs root fields under aliases, 100 to a request, and returns each one's `value` and error `code` or `OK`. */
export async function runAliased(member, operation: 'query' | 'mutation', fields: string[]) {
  const results = [];
  for (let start = 0; start < fields.length; start += 100) {
    const batch = fields.slice(start, start + 100);
    const { data, errors = [] } = await member.request(
      `${operation} { ${batch.map((field, index) => `a${index}: ${field}`).join('\n')} }`,
    );
    if (!data) throw new Error(`The whole request failed: ${JSON.stringify(errors)}`);
    const codes = new Map(errors.map((error) => [error.path[0], error.extensions.code]));
    results.push(
      ...batch.map((_, index) => ({ value: data[`a${index}`], code: codes.get(`a${index}`) ?? 'OK' })),
    );
  }
  return results;
}

/** Runs mutations that must all succeed, and returns the id that each gave. */
export async function createAll(member, mutations: string[]) {
  const results = await runAliased(
    member,
    'mutation',
    mutations.map((mutation) => `${mutation} { id }`),
  );
  expect(results.filter(({ code }) => code !== 'OK')).toEqual([]);
  return results.map(({ value }) => value.id);
}

/** A public module's permission: everything on every record, unless `changes` says otherwise. */
export const grant = (module: string, changes = {}) => ({
  module,
  access: 'PUBLIC',
  create: true,
  read: 'ORGANIZATION',
  edit: 'ORGANIZATION',
  delete: 'ORGANIZATION',
  ...(MODULES[module].hasTeam && { manageTeam: true }),
  ...changes,
});
export const readOnly = (module: string) => grant(module, { create: false, edit: 'NONE', delete: 'NONE' });
export const privately = (module: string, switches = {}) => ({ module, access: 'PRIVATE', ...switches });
export const closed = (module: string) => ({ module, access: 'NONE' });
export const restrict = (module: string, access: string, fields: string[]) =>
  grant(module, { fields: fields.map((field) => ({ field, access })) });
