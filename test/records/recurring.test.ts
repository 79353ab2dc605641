import { Organization } from '../support/organization';

// A query is compiled once it has come a few times. Nothing about its meaning may change then.
const RUNS = 6;

test('a variable that is left out leaves its field alone, and null clears it, on every run', async () => {
  const { admin } = await Organization.create();
  const id = await admin.create('CONTACTS');
  const update = `mutation Recurring($id: ID!, $name: String, $email: String) {
    updateContact(id: $id, input: { name: $name, email: $email }) { name email }
  }`;
  for (let run = 0; run < RUNS; run++) {
    await admin.get(update, { id, name: 'Set', email: 'kept@example.com' });
    expect(await admin.get(update, { id, name: 'Renamed' })).toEqual({
      name: 'Renamed',
      email: 'kept@example.com',
    });
    expect(await admin.get(update, { id, email: null })).toEqual({ name: 'Renamed', email: null });
  }
});

test('defaults, nested literals and lists of one mean the same on every run', async () => {
  const { admin } = await Organization.create();
  for (const name of ['A', 'B']) await admin.create('CONTACTS', { name });
  const query = `query Recurring($first: Int = 1, $text: String, $order: [ContactOrder!], $state: ArchiveState) {
    contacts(first: $first, archived: $state, orderBy: $order, filter: { and: { name: { contains: $text } } }) { nodes { name } }
  }`;
  const names = async (variables) => (await admin.get(query, variables)).nodes.map(({ name }) => name);
  for (let run = 0; run < RUNS; run++) {
    expect(await names({ text: '' })).toEqual(['B']);
    expect(await names({ first: 5, text: '', order: { field: 'NAME' } })).toEqual(['A', 'B']);
    expect(await names({ first: null, text: 'a', state: 'ALL' })).toEqual(['A']);
  }
});
