import { ARCHIVE, closed, idsOf, privately, read } from '../records/operations';
import { MODULES } from '../support/modules';
import { DELETE_USER, Organization, UPDATE_USER } from '../support/organization';
import {
  CLAUSES,
  CREATE_CLAUSE,
  CREATE_POSITION,
  CREATE_STATUS,
  DELETE_CLAUSE,
  DELETE_POSITION,
  DELETE_STATUS,
  make,
  POSITIONS,
  RENAME_POSITION,
  RENAME_STATUS,
  STATUSES,
  UPDATE_CLAUSE,
} from '../workplace/operations';

let organization, admin, member, configurer, stranger;

beforeAll(async () => {
  organization = await Organization.create();
  admin = organization.admin;
  member = await organization.member();
  configurer = await organization.member(
    await organization.role({
      permissions: [closed('CAMPAIGNS'), privately('CONTACTS')],
      advancedPermissions: ['CONFIGURE_DICTIONARIES'],
    }),
  );
  stranger = (await Organization.create()).admin;
});

describe.each([
  ['statuses', STATUSES, CREATE_STATUS, RENAME_STATUS, DELETE_STATUS],
  ['positions', POSITIONS, CREATE_POSITION, RENAME_POSITION, DELETE_POSITION],
  ['clauses', CLAUSES, CREATE_CLAUSE, UPDATE_CLAUSE, DELETE_CLAUSE],
])('%s', (_, list, create, rename, remove) => {
  const module = 'DEALS';
  const nameOf = async (reader, id) =>
    (await reader.get(list, { module })).find((each) => each.id === id)?.name;

  test('are added, renamed and deleted, and every member reads them', async () => {
    const id = await make(admin, create, { module, name: '  Draft ' });
    expect(await nameOf(member, id)).toBe('Draft');
    await admin.get(rename, { id, name: 'Final' });
    expect(await nameOf(member, id)).toBe('Final');
    expect(await admin.get(remove, { id })).toBe(id);
    expect(await nameOf(member, id)).toBeUndefined();
    expect(await admin.outcome(remove, { id })).toBe('NOT_FOUND');
  });

  test('have names that are unique in the organization, whatever the case', async () => {
    const id = await make(admin, create, { module, name: 'Żółty' });
    const other = await make(admin, create, { module });
    expect(await admin.outcome(create, { module, name: 'żÓŁTY ' })).toBe('CONFLICT');
    expect(await admin.outcome(rename, { id: other, name: 'ŻÓŁTY' })).toBe('CONFLICT');
    expect(await admin.outcome(rename, { id, name: 'ŻÓŁTY' })).toBe('OK');
    expect(await stranger.outcome(create, { module, name: 'Żółty' })).toBe('OK');
    const race = await Promise.all([1, 2, 3].map(() => admin.outcome(create, { module, name: 'Raced' })));
    expect(race.sort()).toEqual(['CONFLICT', 'CONFLICT', 'OK']);
  });

  test('have names of 1 to 300 characters', async () => {
    const id = await make(admin, create, { module, name: 'x'.repeat(300) });
    for (const name of [' ', 'x'.repeat(301), 'a\0b']) {
      expect(await admin.outcome(create, { module, name })).toBe('BAD_USER_INPUT');
      expect(await admin.outcome(rename, { id, name })).toBe('BAD_USER_INPUT');
    }
  });

  test('do not exist for another organization', async () => {
    const id = await make(admin, create, { module, name: 'Ours' });
    expect(await nameOf(stranger, id)).toBeUndefined();
    expect(await stranger.outcome(rename, { id, name: 'Theirs' })).toBe('NOT_FOUND');
    expect(await stranger.outcome(remove, { id })).toBe('NOT_FOUND');
    expect(await nameOf(admin, id)).toBe('Ours');
  });
});

describe('a status', () => {
  test('belongs to one module', async () => {
    const id = await make(admin, CREATE_STATUS, { module: 'DEALS', name: 'Parked' });
    expect(await admin.outcome(CREATE_STATUS, { module: 'OFFERS', name: 'Parked' })).toBe('OK');
    expect(idsOf(await admin.get(STATUSES, { module: 'OFFERS' }))).not.toContain(id);
  });

  test('cannot be deleted while a record has it, even an archived one out of reach', async () => {
    const id = await make(configurer, CREATE_STATUS, { module: 'CONTACTS' });
    const contact = await admin.create('CONTACTS', { name: 'Unseen', statusId: id });
    await admin.get(ARCHIVE, { id: contact });
    const error = await configurer.error(DELETE_STATUS, { id });
    expect(error.extensions.code).toBe('CONFLICT');
    expect(JSON.stringify(error)).not.toMatch(new RegExp(`Unseen|${contact}`));

    await configurer.get(RENAME_STATUS, { id, name: 'Dormant' });
    expect(await read(admin, 'CONTACTS', contact, 'status { name }')).toEqual({
      status: { name: 'Dormant' },
    });
    await admin.get(MODULES.CONTACTS.update, { id: contact, input: { statusId: null } });
    expect(await configurer.outcome(DELETE_STATUS, { id })).toBe('OK');
  });

  test.each([
    ['CAMPAIGNS', 'FORBIDDEN'],
    ['CONTACTS', 'OK'],
  ])('is read and changed only in an open module: %s is %s', async (module, code) => {
    const id = await make(admin, CREATE_STATUS, { module });
    expect(await configurer.outcome(STATUSES, { module })).toBe(code);
    expect(await configurer.outcome(CREATE_STATUS, { module, name: 'Added' })).toBe(code);
    expect(await configurer.outcome(RENAME_STATUS, { id, name: 'Renamed' })).toBe(code);
    expect(await configurer.outcome(DELETE_STATUS, { id })).toBe(code);
  });
});

describe('a position', () => {
  const place = (actor, id, positionId) => actor.outcome(UPDATE_USER, { id, input: { positionId } });
  const positionOf = async (user) => (await user.get('{ me { position { name dictionary } } }')).position;

  test('is given by whoever manages the user, from their own dictionary', async () => {
    const id = await make(admin, CREATE_POSITION, { name: 'Baker' });
    expect(await place(member, member.id, id)).toBe('FORBIDDEN');
    expect(await place(admin, member.id, await make(stranger, CREATE_POSITION))).toBe('NOT_FOUND');
    expect(await place(admin, member.id, id)).toBe('OK');
    await admin.get(UPDATE_USER, { id: member.id, input: { firstName: 'Renamed' } });
    expect(await positionOf(member)).toEqual({ name: 'Baker', dictionary: 'POSITION' });
    expect(await place(admin, member.id, null)).toBe('OK');
    expect(await positionOf(member)).toBeNull();
  });

  test('cannot be deleted while a user, even an inactive one, has it', async () => {
    const id = await make(admin, CREATE_POSITION);
    const holder = await organization.member(undefined, { positionId: id });
    await admin.get(UPDATE_USER, { id: holder.id, input: { active: false } });
    expect(await admin.outcome(DELETE_POSITION, { id })).toBe('CONFLICT');
    await admin.get(DELETE_USER, { id: holder.id });
    expect(await admin.outcome(DELETE_POSITION, { id })).toBe('OK');
  });
});
