import { randomUUID } from 'node:crypto';
import { ARCHIVE, closed, privately, restrict } from '../records/operations';
import { Client } from '../support/client';
import { Organization } from '../support/organization';
import {
  addCustomFields,
  exportFile,
  headersOf,
  importFile,
  numbered,
  refusalOf,
  requestExport,
} from './operations';

let organization, admin;
beforeAll(async () => {
  organization = await Organization.create();
  ({ admin } = organization);
  await addCustomFields(admin, 'DEALS');
});

const matching = (filter) => ({ filter: JSON.stringify(filter) });
const named = (name) => matching({ name: { eq: name } });
const namesIn = ({ rows }) => rows.map(({ name }) => name);

test('is a UTF-8 attachment with a mark, and a column for each field', async () => {
  const contactId = await admin.create('CONTACTS');
  const [status] = await admin.get('{ statuses(module: DEALS) { id name } }');
  const values = { name: 'Żuraw', amount: '-12.50', closesOn: '2026-01-31' };
  const custom = { remark: 'a, "b"', weight: -1.5, urgent: false };
  const id = await admin.create('DEALS', {
    ...values,
    contactId,
    statusId: status.id,
    custom,
    assigneeIds: [admin.id],
  });
  const { createdAt } = await admin.get(`{ record(id: "${id}") { createdAt } }`);

  const { bytes, headers, rows } = await exportFile(admin, 'DEALS', named('Żuraw'));

  expect(bytes.toString()).toMatch(/^\uFEFFid,name,description,status,amount,closesOn,contact,.*\r\n.*\r\n$/);
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'text/csv; charset=utf-8',
    'content-disposition': 'attachment; filename="deals.csv"',
    'cache-control': 'no-store',
  });
  expect(rows).toEqual([
    {
      id,
      ...values,
      description: '',
      status: status.name,
      contact: contactId,
      currency: 'EUR',
      'custom.remark': 'a, "b"',
      'custom.weight': '-1.5',
      'custom.urgent': 'false',
      'custom.seenOn': '',
      assignees: admin.id,
      createdBy: admin.id,
      createdAt,
      updatedAt: createdAt,
      archivedAt: '',
    },
  ]);
});

test('formulas stay text, wherever users can type them', async () => {
  const formulas = ['=1+1', '+48 600', '-2+3', '@SUM(A1)', '\t=1', '\r=1', ' =1', '＝1'];
  const status = await admin.get('mutation { createStatus(module: DEALS, name: "=Hot") { id } }');
  for (const text of formulas)
    await admin.create('DEALS', {
      name: '=A1',
      description: text,
      statusId: status.id,
      custom: { remark: text },
    });

  const { rows } = await exportFile(admin, 'DEALS', named('=A1'));

  expect(rows.map((row) => [row.name, row.status, row.description, row['custom.remark']])).toEqual(
    formulas.map((text) => ["'=A1", "'=Hot", `'${text}`, `'${text.trim()}`]),
  );
});

test('holds each readable record once, oldest first, across pages', async () => {
  const member = await organization.memberWith(privately('CAMPAIGNS'));
  await admin.create('CAMPAIGNS', { name: 'Not theirs' });
  await importFile(member, 'CAMPAIGNS', `name\n${numbered(450)}`);
  const names = numbered(450).split('\n');

  expect(namesIn(await exportFile(member, 'CAMPAIGNS'))).toEqual(names);
  expect(namesIn(await exportFile(admin, 'CAMPAIGNS'))).toEqual(['Not theirs', ...names]);
  expect(namesIn(await exportFile(member, 'CAMPAIGNS', matching({ name: { contains: 'r' } })))).toEqual(
    names,
  );

  const viewing = new Client(admin.token, admin.url, { 'ambit-view-as': member.id });
  expect(namesIn(await exportFile(viewing, 'CAMPAIGNS'))).toEqual(names);
  const audited = await admin.get(
    `{ auditLog(filter: { action: "user.viewed_as", subjectId: "${member.id}" }) { totalCount } }`,
  );
  expect(audited.totalCount).toBe(1);
  const posing = new Client(member.token, member.url, { 'ambit-view-as': admin.id });
  expect(refusalOf(await exportFile(posing, 'CAMPAIGNS'))).toEqual([403, 'FORBIDDEN']);
});

test('leaves archived records out unless asked, and an empty list still has its header', async () => {
  await admin.get(ARCHIVE, { id: await admin.create('HR_PROFILES', { name: 'Old' }) });
  const active = await exportFile(admin, 'HR_PROFILES');
  expect([active.rows, active.header]).toEqual([[], expect.arrayContaining(['name', 'salary'])]);
  expect(namesIn(await exportFile(admin, 'HR_PROFILES', { archived: 'ARCHIVED' }))).toEqual(['Old']);
});

test('a hidden field has no column, and cannot be filtered by', async () => {
  const hidden = ['status', 'amount', 'contact', 'custom.remark'];
  const member = await organization.memberWith(restrict('DEALS', 'HIDDEN', hidden));
  await admin.create('DEALS', { name: 'Secretive', amount: '98765.43', custom: { remark: 'hush' } });
  const [all, some] = [
    await exportFile(admin, 'DEALS', named('Secretive')),
    await exportFile(member, 'DEALS', named('Secretive')),
  ];
  expect(all.header.filter((name) => !some.header.includes(name))).toEqual(hidden);
  expect(namesIn(some)).toEqual(['Secretive']);
  expect(some.bytes.toString()).not.toMatch(/98765\.43|hush/);

  for (const filter of [
    { or: [{ amount: { gte: 98765 } }] },
    { and: { custom: [{ key: 'remark', eq: 'hush' }] } },
  ]) {
    expect(refusalOf(await exportFile(member, 'DEALS', matching(filter)))).toEqual([403, 'FORBIDDEN']);
    expect(namesIn(await exportFile(admin, 'DEALS', matching(filter)))).toEqual(['Secretive']);
  }
});

test('links and clients that the caller may not read are left out', async () => {
  const member = await organization.memberWith(privately('CONTACTS'), privately('PROJECTS'));
  const [own, other] = [await member.create('CONTACTS'), await admin.create('CONTACTS')];
  for (const contactId of [own, other]) await admin.create('DEALS', { name: 'Linked', contactId });
  await admin.create('PROJECTS', { name: 'Linked', clientIds: [own, other], assigneeIds: [member.id] });
  const linksFor = async (client) => [
    (await exportFile(client, 'DEALS', named('Linked'))).rows.map(({ contact }) => contact),
    (await exportFile(client, 'PROJECTS', named('Linked'))).rows[0].clients.split(' ').sort(),
  ];

  expect(await linksFor(member)).toEqual([[own, ''], [own]]);
  expect(await linksFor(admin)).toEqual([
    [own, other],
    [own, other],
  ]);
});

test('a project lists more clients than a page holds', async () => {
  await importFile(admin, 'CONTACTS', `name\n${numbered(205, () => 'Client')}`);
  const clientIds = (await exportFile(admin, 'CONTACTS', named('Client'))).rows.map(({ id }) => id);
  await admin.create('PROJECTS', { name: 'Popular', clientIds });
  const { rows } = await exportFile(admin, 'PROJECTS', named('Popular'));
  expect(rows[0].clients.split(' ').sort()).toEqual(clientIds.sort());
});

test('needs a token, a list that exists, and an open module', async () => {
  expect(refusalOf(await exportFile(new Client(), 'DEALS'))).toEqual([401, 'UNAUTHENTICATED']);
  expect((await requestExport(new Client('nonsense'), 'users')).headers.get('www-authenticate')).toBe(
    'Bearer',
  );
  expect(refusalOf(await exportFile(admin, 'users'))).toEqual([404, 'NOT_FOUND']);
  const member = await organization.memberWith(closed('DEALS'));
  expect(refusalOf(await exportFile(member, 'DEALS'))).toEqual([403, 'FORBIDDEN']);
  expect((await exportFile(member, 'CONTACTS')).status).toBe(200);
});

test.each([
  [{ filter: '{' }, 'must be JSON'],
  [{ filter: '5' }, 'to be an object'],
  [{ filter: '{"nam":{}}' }, '"nam"'],
  [{ filter: '{"closesOn":{"eq":"soon"}}' }, 'filter.closesOn.eq'],
  [{ filter: '{"name":{"eq":"\\u0000"}}' }, 'NUL'],
  [{ filter: '{"custom":[{"key":"none","eq":1}]}' }, 'no custom field'],
  [{ filter: `${'{"or":['.repeat(60)}${']}'.repeat(60)}` }, 'nest'],
  [{ fliter: '{}' }, 'no parameter'],
  [{ archived: 'yes' }, 'ARCHIVED'],
])('refuses %j', async (parameters, cause) => {
  const { status, errors } = await exportFile(admin, 'DEALS', parameters);
  expect([status, errors[0].message]).toEqual([400, expect.stringContaining(cause)]);
});

describe('by POST', () => {
  const post = async (body, type = 'application/json', { client = admin, query = '' } = {}) => {
    const headers = { ...headersOf(client), 'content-type': type };
    const response = await fetch(`${admin.url}/export/campaigns.csv${query}`, {
      method: 'POST',
      headers,
      body,
    });
    return response.ok ? response.text() : { status: response.status, ...(await response.json()) };
  };
  let filter;
  beforeAll(async () => {
    await Promise.all(['Listed', 'Other'].map((name) => admin.create('CAMPAIGNS', { name })));
    filter = { name: { in: ['Listed', ...Array.from({ length: 4999 }, () => randomUUID())] } };
  });

  test('takes a filter that is too long for a URL, as JSON or as a form', async () => {
    const file = await post(JSON.stringify({ filter, delimiter: 'semicolon', archived: null }));
    expect(file.split('\r\n').map((line) => line.split(';')[1])).toEqual(['name', 'Listed', undefined]);

    const form = String(new URLSearchParams(matching(filter)));
    expect(await post(form, 'application/x-www-form-urlencoded', { query: '?delimiter=semicolon' })).toBe(
      file,
    );
  });

  test('refuses what GET refuses, and a body that is no set of parameters', async () => {
    const refusals = await Promise.all([
      post('{}', undefined, { client: new Client() }),
      post('{}', undefined, { client: await organization.memberWith(closed('CAMPAIGNS')) }),
      post('{"filtre":{}}'),
      post('{"filter":{"nme":{}}}'),
      post('[]'),
      post('{"archived":"ALL"}', undefined, { query: '?archived=ALL' }),
    ]);
    expect(refusals.map(refusalOf)).toEqual([
      [401, 'UNAUTHENTICATED'],
      [403, 'FORBIDDEN'],
      ...Array(4).fill([400, 'BAD_USER_INPUT']),
    ]);
  });
});

test('each export is audited once, in the name of whoever really asked, and without its values', async () => {
  const organization = await Organization.create();
  const { admin } = organization;
  const member = await organization.memberWith(restrict('CONTACTS', 'HIDDEN', ['email']), closed('DEALS'));
  await importFile(admin, 'CONTACTS', `name\n${numbered(201)}`);

  await exportFile(member, 'CONTACTS', named('Secret'));
  await exportFile(new Client(admin.token, admin.url, { 'ambit-view-as': member.id }), 'CONTACTS');
  expect((await exportFile(member, 'DEALS')).status).toBe(403);
  expect((await exportFile(member, 'CONTACTS', matching({ email: { eq: 'a' } }))).status).toBe(403);

  const { nodes } = await admin.get(
    '{ auditLog(filter: { action: "record.exported" }) { nodes { actor { id } details } } }',
  );
  const details = {
    module: 'CONTACTS',
    archived: 'ACTIVE',
    fields: expect.arrayContaining(['name', 'phone']),
  };
  expect(nodes).toEqual([
    { actor: { id: admin.id }, details: { ...details, filtered: false, viewedAs: member.id } },
    { actor: { id: member.id }, details: { ...details, filtered: true } },
  ]);
  expect(nodes[0].details.fields).not.toContain('email');
});
