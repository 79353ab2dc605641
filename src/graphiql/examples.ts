interface Tab {
  query: string;
  variables?: string;
  headers?: string;
}

const DEMO_USERS = ['sales', 'lead', 'guest'];

const json = (value: unknown): string => JSON.stringify(value, null, 2);

const logIn = (user: string): string => `  ${user}: logIn(input: {
    organizationSlug: "demo"
    email: "${user}@demo.example"
    password: $${user}
  }) { token user { role { name } } }`;

const signIn: Tab = {
  query: `# 1. Ambit printed the demo passwords at its first
#    start. Paste three of them into Variables, below.
# 2. Run this tab, then AsSales, AsLead and AsGuest.
#
# This page keeps each token under its alias, and fills
# it in where a header says "Bearer {{alias}}".
mutation SignIn(
${DEMO_USERS.map((user) => `  $${user}: String!`).join('\n')}
) {
${DEMO_USERS.map(logIn).join('\n')}
}
`,
  variables: json(Object.fromEntries(DEMO_USERS.map((user) => [user, '']))),
};

const SAME_SELECTION = `{
  me { role { name } }
  contacts(first: 3) {
    totalCount
    nodes { name phone }
  }
  deals(first: 3) {
    totalCount
    nodes {
      name
      amount
      permissions { edit }
    }
  }
}
`;

function tabFor(user: string, query: string): Tab {
  return { query, headers: json({ Authorization: `Bearer {{${user}}}` }) };
}

export const exampleTabs: Tab[] = [
  signIn,
  tabFor(
    'sales',
    `# A salesperson sees the contacts and deals
# they created or are assigned to.
query AsSales ${SAME_SELECTION}`,
  ),
  tabFor(
    'lead',
    `# The same query. The sales lead also sees the
# records of everyone in the roles below theirs.
query AsLead ${SAME_SELECTION}`,
  ),
  tabFor(
    'guest',
    `# The same query again. A guest can edit nothing.
# Phone numbers and amounts come back null, and
# extensions.redacted names the hidden fields.
query AsGuest ${SAME_SELECTION}`,
  ),
];
