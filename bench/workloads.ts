/** One request of a workload: who sends it, and with which variables. */
export interface Case {
  readonly token: string;
  readonly variables: Readonly<Record<string, string>>;
  /** For `page-sorted`: the row that the cursor names, for a server that writes cursors its own way. */
  readonly position?: { readonly name: string; readonly id: string };
}

const CONTACT = 'id name email city createdAt createdBy { id firstName lastName }';
const NEWEST = `{ contacts(first: 50) { nodes { ${CONTACT} } } }`;

/** What Ambit is asked. The peer and the floor must give the same answers. */
export const QUERIES = {
  'page-own': NEWEST,
  'page-team': NEWEST,
  'page-department': NEWEST,
  'page-all': NEWEST,
  'page-sorted': `query ($after: String) { contacts(first: 50, after: $after, orderBy: [{ field: NAME }]) { nodes { ${CONTACT} } } }`,
  count: '{ contacts { totalCount } }',
  search:
    'query ($text: String!) { search(text: $text, modules: [CONTACTS], first: 50) { nodes { id name } } }',
  detail: `query ($id: ID!) {
    record(id: $id) {
      id name ... on Contact { email phone city }
      assignees { id firstName lastName }
      permissions { edit delete }
      activities(first: 20) { nodes { id kind body createdAt author { id firstName lastName } } }
    }
  }`,
  update:
    'mutation ($id: ID!, $city: String!) { updateContact(id: $id, input: { city: $city }) { id city } }',
};

export type WorkloadName = keyof typeof QUERIES;

export const WORKLOADS = Object.keys(QUERIES) as WorkloadName[];
