import { MODULES } from '../support/modules';
import { CREATE_ROLE, Organization, unique } from '../support/organization';
import {
  changeRole,
  CLOSED,
  patch,
  PRIVATE,
  PUBLIC_ALL,
  PUBLIC_DEFAULT,
  PUBLIC_NOTHING,
  PUBLIC_OWN,
  publicRights,
  readModule,
  readRole,
  SWITCHES_OFF,
  SWITCHES_ON,
} from './operations';

const READ_OWN = publicRights(false, 'OWNER', 'NONE', 'NONE');

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

async function patched(module, start, settings) {
  const id = await organization.role(patch(module, start));
  expect(await changeRole(organization, id, patch(module, settings))).toBe('OK');
  return readModule(organization, id, module);
}

describe('a patch of rights', () => {
  // prettier-ignore
  test.each([
    ['that is empty changes nothing', PUBLIC_DEFAULT, {}, PUBLIC_DEFAULT],
    ['to NONE implies no rights', PUBLIC_ALL, { access: 'NONE' }, CLOSED],
    ['to NONE may repeat what it implies', PUBLIC_ALL, CLOSED, CLOSED],
    ['to PRIVATE lowers to own records', PUBLIC_ALL, { access: 'PRIVATE' }, PRIVATE],
    ['to PRIVATE raises to own records', CLOSED, { access: 'PRIVATE' }, PRIVATE],
    ['under PRIVATE may repeat an implied value', PRIVATE, { edit: 'OWNER', create: true }, PRIVATE],
    ['to PUBLIC starts from the private rights', PRIVATE, { access: 'PUBLIC' }, PUBLIC_OWN],
    ['to PUBLIC starts from no rights', CLOSED, { access: 'PUBLIC' }, PUBLIC_NOTHING],
    ['to PUBLIC applies its other values', PRIVATE, { access: 'PUBLIC', read: 'ORGANIZATION' }, PUBLIC_DEFAULT],
    ['with read NONE turns off the rest', PUBLIC_ALL, { read: 'NONE' }, PUBLIC_NOTHING],
    ['with read NONE overrules the rest', PUBLIC_OWN, { ...PUBLIC_ALL, read: 'NONE' }, PUBLIC_NOTHING],
    ['of read lowers edit and delete', PUBLIC_ALL, { read: 'ROLE' }, publicRights(true, 'ROLE', 'ROLE', 'ROLE')],
    ['of read lowers only what it leaves out', PUBLIC_ALL, { read: 'ROLE', edit: 'NONE' }, publicRights(true, 'ROLE', 'NONE', 'ROLE')],
    ['of read raises nothing else', READ_OWN, { read: 'ROLE' }, publicRights(false, 'ROLE', 'NONE', 'NONE')],
    ['of edit raises read', READ_OWN, { edit: 'ROLE' }, publicRights(false, 'ROLE', 'ROLE', 'NONE')],
    ['of delete raises read but not edit', READ_OWN, { delete: 'ROLE' }, publicRights(false, 'ROLE', 'NONE', 'ROLE')],
    ['of both raises read to the higher', READ_OWN, { edit: 'ORGANIZATION', delete: 'ROLE' }, publicRights(false, 'ORGANIZATION', 'ORGANIZATION', 'ROLE')],
    ['of create raises read to OWNER', PUBLIC_NOTHING, { create: true }, publicRights(true, 'OWNER', 'NONE', 'NONE')],
    ['without read never lowers it', PUBLIC_ALL, { create: false, edit: 'NONE', delete: 'NONE' }, publicRights(false, 'ORGANIZATION', 'NONE', 'NONE')],
  ])('%s', async (_, start, settings, expected) => {
    expect(await patched('CONTACTS', start, settings)).toMatchObject(expected);
  });

  test.each(
    [
      [CLOSED, { create: true }],
      [CLOSED, { read: 'OWNER' }],
      [PUBLIC_ALL, { access: 'NONE', edit: 'OWNER' }],
      [PUBLIC_ALL, { access: 'NONE', delete: 'ORGANIZATION' }],
      [PRIVATE, { create: false }],
      [PRIVATE, { read: 'NONE' }],
      [PRIVATE, { edit: 'ROLE' }],
      [PUBLIC_ALL, { access: 'PRIVATE', read: 'ORGANIZATION' }],
      [PUBLIC_ALL, { access: 'PRIVATE', delete: 'NONE' }],
      [PUBLIC_ALL, { read: 'OWNER', edit: 'ROLE' }],
      [PUBLIC_ALL, { read: 'ROLE', delete: 'ORGANIZATION' }],
    ].map(([start, settings]) => [start.access, settings, start]),
  )('from %s by %j is refused, at creation and later', async (access, settings, start) => {
    const id = await organization.role(patch('CONTACTS', start));
    const before = await readRole(organization, id);
    const permissions = [
      { module: 'DEALS', access: 'NONE' },
      { module: 'CONTACTS', ...settings },
    ];
    const input = { name: unique('role'), ...patch('CONTACTS', { access, ...settings }) };

    expect(await changeRole(organization, id, { name: unique('role'), permissions })).toBe('BAD_USER_INPUT');
    expect(await readRole(organization, id)).toEqual(before);
    expect(await organization.admin.outcome(CREATE_ROLE, { input })).toBe('BAD_USER_INPUT');
  });

  test('leaves the other modules alone', async () => {
    const id = await organization.role(patch('DEALS', PUBLIC_ALL));
    const others = async () =>
      (await readRole(organization, id)).permissions.filter((entry) => entry.module !== 'OFFERS');
    const before = await others();

    expect(await changeRole(organization, id, patch('OFFERS', CLOSED))).toBe('OK');
    expect(await others()).toEqual(before);
  });

  test('can be what the client read', async () => {
    const id = await organization.role({
      permissions: [
        { module: 'AGENDA', ...CLOSED },
        { module: 'CAMPAIGNS', ...PUBLIC_NOTHING },
        { module: 'CONTACTS', ...PRIVATE, fields: [{ field: 'phone', access: 'HIDDEN' }] },
        { module: 'PROJECTS', ...PRIVATE, ...SWITCHES_ON },
        { module: 'HR_PROFILES', ...PUBLIC_ALL },
      ],
      advancedPermissions: ['CONFIGURE_SALES'],
    });
    const { permissions, advancedPermissions } = await readRole(organization, id);
    const copy = { permissions, advancedPermissions };

    expect(await changeRole(organization, id, copy)).toBe('OK');
    expect(await readRole(organization, id)).toMatchObject(copy);
    expect(await readRole(organization, await organization.role(copy))).toMatchObject(copy);
  });

  test('that leaves a public module unreadable closes it', async () => {
    const member = await organization.memberWith({ module: 'CONTACTS', read: 'NONE' });

    expect(await member.outcome('{ contacts { totalCount } }')).toBe('FORBIDDEN');
    expect(await member.outcome(MODULES.CONTACTS.create, { input: { name: 'Refused' } })).toBe('FORBIDDEN');
    expect(await member.outcome('{ deals { totalCount } }')).toBe('OK');
  });
});

describe.each(['PROJECTS', 'HR_PROFILES'])('the switches of %s', (module) => {
  const ALL_ON = { ...PRIVATE, ...SWITCHES_ON };

  // prettier-ignore
  test.each([
    ['viewOthersTimesheets is set alone', PRIVATE, { viewOthersTimesheets: true }, { ...SWITCHES_OFF, viewOthersTimesheets: true }],
    ['manageTeam is cleared alone', ALL_ON, { manageTeam: false }, { ...SWITCHES_ON, manageTeam: false }],
    ['archiveAssigned is a choice under PRIVATE', PRIVATE, { archiveAssigned: true }, { ...SWITCHES_OFF, archiveAssigned: true }],
    ['repeating PRIVATE keeps them', ALL_ON, { access: 'PRIVATE' }, SWITCHES_ON],
    ['NONE turns them off, whatever the patch says', ALL_ON, { access: 'NONE', ...SWITCHES_ON }, SWITCHES_OFF],
    ['read NONE turns them off, whatever the patch says', { ...PUBLIC_ALL, ...SWITCHES_ON }, { read: 'NONE', ...SWITCHES_ON }, SWITCHES_OFF],
    ['they stay off while the module is closed', CLOSED, SWITCHES_ON, SWITCHES_OFF],
    ['reopening does not bring them back', { ...CLOSED, ...SWITCHES_ON }, { access: 'PRIVATE' }, SWITCHES_OFF],
    ['switching to PRIVATE turns off archiveAssigned', { ...PUBLIC_ALL, ...SWITCHES_ON }, { access: 'PRIVATE' }, { ...SWITCHES_ON, archiveAssigned: false }],
    ['switching to PRIVATE can set archiveAssigned', PUBLIC_ALL, { access: 'PRIVATE', archiveAssigned: true }, { archiveAssigned: true }],
    ['under PUBLIC delete turns archiveAssigned on', PRIVATE, { access: 'PUBLIC', archiveAssigned: false }, { archiveAssigned: true }],
    ['under PUBLIC no delete turns archiveAssigned off', PUBLIC_ALL, { delete: 'NONE', archiveAssigned: true }, { archiveAssigned: false }],
  ])('%s', async (_, start, settings, expected) => {
    expect(await patched(module, start, settings)).toMatchObject(expected);
  });
});

test.each(['AGENDA', 'CONTACTS', 'CAMPAIGNS', 'DEALS', 'OFFERS'])('%s has no switches', async (module) => {
  const id = await organization.role();

  for (const name of Object.keys(SWITCHES_ON)) {
    expect(await changeRole(organization, id, patch(module, { [name]: true }))).toBe('BAD_USER_INPUT');
  }
  expect(await changeRole(organization, id, patch(module, { ...PUBLIC_ALL, ...SWITCHES_OFF }))).toBe('OK');
  expect(await readModule(organization, id, module)).toMatchObject(SWITCHES_OFF);
});
