import { Organization } from '../support/organization';
import {
  chain,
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
  restrictions,
  SWITCHES_OFF,
  SWITCHES_ON,
  TEMPLATE,
} from './operations';

const NO_CREATE = publicRights(false, 'OWNER', 'OWNER', 'OWNER');
const NO_DELETE = publicRights(true, 'OWNER', 'OWNER', 'NONE');
const EDIT_ONLY = publicRights(false, 'OWNER', 'OWNER', 'NONE');

let organization;

beforeAll(async () => {
  organization = await Organization.create();
});

async function capped(module, child, loweredParent) {
  const strongest = module === 'PROJECTS' ? { ...PUBLIC_ALL, ...SWITCHES_ON } : PUBLIC_ALL;
  const [parent, id] = await chain(organization, patch(module, strongest), patch(module, child));
  expect(await changeRole(organization, parent, patch(module, loweredParent), true)).toBe('OK');
  return readModule(organization, id, module);
}

describe('capping', () => {
  // prettier-ignore
  test.each([
    ['takes the lower of each right', publicRights(true, 'ORGANIZATION', 'OWNER', 'ROLE'), publicRights(false, 'ROLE', 'ROLE', 'OWNER'), publicRights(false, 'ROLE', 'OWNER', 'OWNER')],
    ['keeps PUBLIC under a private parent', PUBLIC_ALL, PRIVATE, PUBLIC_OWN],
    ['keeps PRIVATE while its rights fit', PRIVATE, PUBLIC_OWN, PRIVATE],
    ['turns PRIVATE without create into PUBLIC', PRIVATE, NO_CREATE, NO_CREATE],
    ['turns PRIVATE without delete into PUBLIC', PRIVATE, { delete: 'NONE' }, NO_DELETE],
    ['turns PRIVATE without read into NONE', PRIVATE, CLOSED, CLOSED],
    ['turns PUBLIC without read into NONE', PUBLIC_DEFAULT, PUBLIC_NOTHING, CLOSED],
    ['raises nothing', CLOSED, PUBLIC_OWN, CLOSED],
  ])('%s', async (_, child, parent, expected) => {
    expect(await capped('CONTACTS', child, parent)).toMatchObject(expected);
  });

  // prettier-ignore
  test.each([
    ['takes away only the switch that the parent lost', { ...PRIVATE, ...SWITCHES_ON }, { manageTeam: false }, { ...PRIVATE, ...SWITCHES_ON, manageTeam: false }],
    ['turns off the switches of a closed module', { ...PRIVATE, ...SWITCHES_ON }, CLOSED, { ...CLOSED, ...SWITCHES_OFF }],
    ['keeps PRIVATE without archiveAssigned', { ...PRIVATE, archiveAssigned: true }, PRIVATE, { ...PRIVATE, archiveAssigned: false }],
    ['keeps PUBLIC while the parent has archiveAssigned', PUBLIC_ALL, { ...PRIVATE, archiveAssigned: true }, { ...PUBLIC_OWN, archiveAssigned: true }],
    ['turns PUBLIC with the private rights into PRIVATE', PUBLIC_ALL, PRIVATE, { ...PRIVATE, archiveAssigned: false }],
    ['takes delete from any other PUBLIC', NO_CREATE, PRIVATE, { ...EDIT_ONLY, archiveAssigned: false }],
    ['never grants archiveAssigned by turning PRIVATE into PUBLIC', PRIVATE, NO_CREATE, { ...EDIT_ONLY, archiveAssigned: false }],
    ['keeps delete where the role had archiveAssigned', { ...PRIVATE, archiveAssigned: true }, NO_CREATE, { ...NO_CREATE, archiveAssigned: true }],
  ])('of projects %s', async (_, child, parent, expected) => {
    expect(await capped('PROJECTS', child, parent)).toMatchObject(expected);
  });

  test('takes the lower access of each field', async () => {
    const fields = (email, phone) => ({
      fields: [
        { field: 'email', access: email },
        { field: 'phone', access: phone },
      ],
    });

    const entry = await capped('CONTACTS', fields('HIDDEN', 'READ'), fields('READ', 'HIDDEN'));

    expect(restrictions(entry)).toEqual({ email: 'HIDDEN', phone: 'HIDDEN' });
  });
});

describe('a cascade', () => {
  const STRONG = patch('DEALS', PUBLIC_ALL);
  const editLevels = (ids) =>
    Promise.all(ids.map(async (id) => (await readModule(organization, id, 'DEALS')).edit));

  test('reaches every depth below, and nothing above or beside', async () => {
    const [top, changed, child, grandchild] = await chain(organization, STRONG, STRONG, STRONG, STRONG);
    const sibling = await organization.role({ parentId: top, ...STRONG });

    expect(await changeRole(organization, changed, patch('DEALS', { edit: 'OWNER' }), true)).toBe('OK');

    expect(await editLevels([changed, child, grandchild])).toEqual(['OWNER', 'OWNER', 'OWNER']);
    expect(await editLevels([top, sibling])).toEqual(['ORGANIZATION', 'ORGANIZATION']);
  });

  test('is not undone by raising the parent again', async () => {
    const [parent, child] = await chain(organization, STRONG, STRONG);

    expect(await changeRole(organization, parent, patch('DEALS', { edit: 'OWNER' }), true)).toBe('OK');
    expect(await changeRole(organization, parent, STRONG, true)).toBe('OK');

    expect(await editLevels([parent, child])).toEqual(['ORGANIZATION', 'OWNER']);
  });

  test('caps the roles that move along with a lowered one', async () => {
    const [moved, child] = await chain(organization, STRONG, STRONG);
    const input = { parentId: await organization.role(), ...patch('DEALS', PUBLIC_DEFAULT) };

    expect(await changeRole(organization, moved, input, false)).toBe('ROLE_EXCEEDS_PARENT');
    expect(await changeRole(organization, moved, input, true)).toBe('OK');

    expect(await readModule(organization, child, 'DEALS')).toMatchObject(PUBLIC_DEFAULT);
  });

  test('caps nothing when the change is refused', async () => {
    const [parent, child] = await chain(organization, STRONG, STRONG);

    expect(await changeRole(organization, parent, { name: 'Manager', ...patch('DEALS', CLOSED) }, true)).toBe(
      'CONFLICT',
    );

    expect(await editLevels([parent, child])).toEqual(['ORGANIZATION', 'ORGANIZATION']);
  });

  test('holds for the users below from their next request', async () => {
    const [parent, child] = await chain(organization, {}, {});
    const member = await organization.member(child);
    expect(await member.outcome('{ deals { totalCount } }')).toBe('OK');

    expect(await changeRole(organization, parent, patch('DEALS', CLOSED), true)).toBe('OK');

    expect(await member.outcome('{ deals { totalCount } }')).toBe('FORBIDDEN');
  });
});

describe('a new role', () => {
  let parentId;

  beforeAll(async () => {
    parentId = await organization.role({
      permissions: [
        { module: 'AGENDA', ...NO_CREATE },
        { module: 'CAMPAIGNS', ...CLOSED },
        { module: 'CONTACTS', ...PRIVATE, fields: [{ field: 'phone', access: 'HIDDEN' }] },
        { module: 'DEALS', ...PUBLIC_ALL },
        { module: 'PROJECTS', ...PUBLIC_ALL, ...SWITCHES_ON },
      ],
      advancedPermissions: ['CONFIGURE_EMAIL'],
    });
  });

  test('starts from the factory settings capped by its parent, as the template shows', async () => {
    const template = await organization.admin.get(TEMPLATE, { parentId });
    const byModule = Object.fromEntries(template.map((entry) => [entry.module, entry]));

    expect(byModule).toMatchObject({
      AGENDA: NO_CREATE,
      CAMPAIGNS: CLOSED,
      CONTACTS: PUBLIC_OWN,
      DEALS: PUBLIC_DEFAULT,
      PROJECTS: { ...PRIVATE, ...SWITCHES_OFF },
    });
    expect(restrictions(byModule.CONTACTS)).toEqual({ phone: 'HIDDEN' });
    expect(await readRole(organization, await organization.role({ parentId }))).toMatchObject({
      permissions: template,
      advancedPermissions: [],
    });
  });

  test('takes its input as a patch of the capped template', async () => {
    const id = await organization.role({ parentId, ...patch('CONTACTS', { delete: 'NONE' }) });

    expect(await readModule(organization, id, 'CONTACTS')).toMatchObject(NO_DELETE);
  });
});
