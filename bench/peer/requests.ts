import type { Case, WorkloadName } from '../workloads';

interface PeerRequest {
  readonly query: string;
  variables(testCase: Case): object;
  /** Turns the peer's `data` into Ambit's, for the check before timing. */
  shape(data: unknown): unknown;
}

interface Dated {
  readonly createdAt: string;
}

interface Detail {
  readonly edit: boolean;
  readonly delete: boolean;
  readonly activities: readonly Dated[];
}

const PERSON = '{ id firstName lastName }';
const CONTACT = `{ id name email city createdAt createdBy ${PERSON} }`;
const NEWEST_FIRST = 'orderBy: [CREATED_AT_DESC, ID_DESC]';

const sameVariables = ({ variables }: Case): object => variables;

const nodesOf = (rows: readonly Dated[]): object => ({
  nodes: rows.map((row) => ({ ...row, createdAt: new Date(row.createdAt).toISOString() })),
});

const shapePage = (data: unknown): object => ({ contacts: nodesOf((data as { page: Dated[] }).page) });

const NEWEST: PeerRequest = {
  query: `{ page: allContactsList(first: 50, condition: { archivedAt: null }, ${NEWEST_FIRST}) ${CONTACT} }`,
  variables: sameVariables,
  shape: shapePage,
};

/** What PostGraphile is asked, for the same answers that `QUERIES` get from Ambit. */
export const PEER_REQUESTS: Record<WorkloadName, PeerRequest> = {
  // The view is right for any caller, but its test of who is calling would slow the other pages.
  'page-own': { ...NEWEST, query: `{ page: allNewestContactsList(first: 50, ${NEWEST_FIRST}) ${CONTACT} }` },
  'page-team': NEWEST,
  'page-department': NEWEST,
  'page-all': NEWEST,
  'page-sorted': {
    query: `query ($name: String!, $id: String!) {
      page: allContactsList(
        first: 50, condition: { archivedAt: null, afterNameAndId: [$name, $id] }, orderBy: [NAME_ASC, ID_ASC]
      ) ${CONTACT}
    }`,
    variables: ({ position }) => ({ ...position }),
    shape: shapePage,
  },
  count: {
    query: '{ totalCount: activeContactCount }',
    variables: sameVariables,
    shape: (data) => ({ contacts: data }),
  },
  search: {
    query: `query ($text: String!) { nodes: searchContactsList(text: $text, first: 50, ${NEWEST_FIRST}) { id name } }`,
    variables: sameVariables,
    shape: (data) => ({ search: data }),
  },
  detail: {
    query: `query ($id: UUID!) {
      record: contactById(id: $id) {
        id name email phone city
        assignees: assigneesList ${PERSON}
        edit: may(rightName: "edit")
        delete: may(rightName: "delete")
        activities(first: 20, ${NEWEST_FIRST}) { id kind body createdAt author ${PERSON} }
      }
    }`,
    variables: sameVariables,
    shape(data) {
      const { record } = data as { record: Detail | null };
      if (!record) return { record };
      const { edit, delete: remove, activities, ...fields } = record;
      return {
        record: { ...fields, permissions: { edit, delete: remove }, activities: nodesOf(activities) },
      };
    },
  },
  update: {
    query: `mutation ($id: UUID!, $city: String!) {
      payload: setContactCity(input: { contactId: $id, newCity: $city }) { contact { id city } }
    }`,
    variables: sameVariables,
    shape: (data) => ({ updateContact: (data as { payload: { contact: unknown } }).payload.contact }),
  },
};
