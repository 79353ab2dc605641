import { MODULES } from '../support/modules';
import { Organization } from '../support/organization';
import {
  ARCHIVE,
  closed,
  DELETE,
  grant,
  idsOf,
  listNames,
  listQuery,
  privately,
  read,
  recordQuery,
  restrict,
  sorted,
  UNKNOWN_ID,
} from './operations';
import { LINKS } from './own-fields';

describe.each(LINKS)('$module.$field', ({ module, field, target, reverse }) => {
  const { type, create, update } = MODULES[module];
  const key = `${field}Id`;
  const linkOf = async (member, id) => (await read(member, module, id, `${field} { id }`))[field]?.id ?? null;
  // The editor may change every linking record, but reads only their own targets.
  let organization, admin, editor, blind, visible, secret;

  beforeAll(async () => {
    organization = await Organization.create();
    admin = organization.admin;
    editor = await organization.memberWith(grant(module), privately(target));
    blind = await organization.memberWith(restrict(module, 'HIDDEN', [field]), grant(target));
    visible = await editor.create(target);
    secret = await admin.create(target);
  });

  test('is set, kept, replaced and cleared', async () => {
    const id = await admin.create(module, { [key]: visible });
    await admin.get(update, { id, input: { name: 'Renamed' } });
    expect(await linkOf(admin, id)).toBe(visible);
    await admin.get(update, { id, input: { [key]: secret } });
    expect(await linkOf(admin, id)).toBe(secret);
    await admin.get(update, { id, input: { [key]: null } });
    expect(await linkOf(admin, id)).toBeNull();
  });

  test('cannot name an unreadable, foreign, unknown or misplaced record, and the error is the same', async () => {
    const id = await editor.create(module, { [key]: visible });
    const foreign = await (await Organization.create()).admin.create(target);
    const messages = new Set();
    for (const linked of [secret, foreign, UNKNOWN_ID, 'not an id', await editor.create('CAMPAIGNS')]) {
      const input = { name: 'Refused', [key]: linked };
      expect(await editor.outcome(create, { input })).toBe('NOT_FOUND');
      const error = await editor.error(update, { id, input });
      expect(error.extensions.code).toBe('NOT_FOUND');
      messages.add(error.message.replace(linked, ''));
    }
    expect(messages.size).toBe(1);
    expect(await linkOf(admin, id)).toBe(visible);
    expect(await listNames(admin, module, { filter: { name: { eq: 'Refused' } } })).toEqual([]);
  });

  test('to an unreadable record shows as null, survives null and yields only to another id', async () => {
    const id = await admin.create(module, { [key]: secret });
    expect(await linkOf(editor, id)).toBeNull();
    await editor.get(update, { id, input: { name: 'Saved from a form', [key]: null } });
    expect(await linkOf(admin, id)).toBe(secret);
    await editor.get(update, { id, input: { [key]: visible } });
    expect(await linkOf(admin, id)).toBe(visible);
    await editor.get(update, { id, input: { [key]: null } });
    expect(await linkOf(admin, id)).toBeNull();
  });

  test('a filter takes a link to an unreadable record as empty', async () => {
    for (const [name, linked] of Object.entries({ visible, secret, empty: null })) {
      await admin.create(module, { name, description: 'filtered', [key]: linked });
    }
    const shutOut = await organization.memberWith(grant(module), closed(target));
    const matches = async (member, condition) =>
      sorted(
        await listNames(member, module, {
          filter: { description: { eq: 'filtered' }, or: [{ [key]: condition }] },
        }),
      );

    for (const [condition, forAdmin, forEditor, forShutOut] of [
      [{ eq: secret }, ['secret'], [], []],
      [{ in: [secret, visible] }, ['secret', 'visible'], ['visible'], []],
      [{ isNull: false }, ['secret', 'visible'], ['visible'], []],
      [{ isNull: true }, ['empty'], ['empty', 'secret'], ['empty', 'secret', 'visible']],
    ]) {
      expect(await matches(admin, condition)).toEqual(forAdmin);
      expect(await matches(editor, condition)).toEqual(forEditor);
      expect(await matches(shutOut, condition)).toEqual(forShutOut);
    }
  });

  test('still leads to an archived record, and is emptied when that is deleted', async () => {
    const linked = await admin.create(target);
    const id = await admin.create(module, { [key]: linked });
    await admin.get(ARCHIVE, { id: linked });
    expect(await linkOf(admin, id)).toBe(linked);
    await admin.get(DELETE, { id: linked });
    expect(await read(admin, module, id, `id ${field} { id }`)).toEqual({ id, [field]: null });
  });

  test('when hidden, is null and can be neither filtered by nor written', async () => {
    const id = await admin.create(module, { [key]: visible });
    expect(await read(blind, target, visible)).toEqual({ id: visible });
    const { data, errors, extensions } = await blind.request(recordQuery(module, `${field} { id }`), { id });
    expect({ data, errors }).toEqual({ data: { record: { [field]: null } } });
    expect(extensions.redacted).toEqual([`${type}.${field}`]);

    expect(await blind.outcome(listQuery(module), { filter: { [key]: { eq: visible } } })).toBe('FORBIDDEN');
    for (const linked of [secret, null]) {
      const error = await blind.error(update, { id, input: { [key]: linked } });
      expect(error.extensions).toMatchObject({ code: 'FORBIDDEN', fields: [field] });
    }
    expect(await linkOf(admin, id)).toBe(visible);
  });

  if (!reverse) return;

  describe(`from the other end, as ${reverse}`, () => {
    let parent, own, others, archived, owner;
    const page = async (member, argument = '') => {
      const selection = `${reverse}${argument} { totalCount nodes { id } pageInfo { hasNextPage endCursor } }`;
      const connection = (await read(member, target, parent, selection))[reverse];
      return { ids: idsOf(connection.nodes), totalCount: connection.totalCount, ...connection.pageInfo };
    };

    beforeAll(async () => {
      owner = await organization.memberWith(privately(module), grant(target));
      parent = await admin.create(target);
      own = await owner.create(module, { [key]: parent });
      others = await admin.create(module, { [key]: parent });
      archived = await owner.create(module, { [key]: parent });
      await owner.get(ARCHIVE, { id: archived });
    });

    test('lists and counts only readable records, the archived on request', async () => {
      expect(await page(admin)).toMatchObject({ ids: [others, own], totalCount: 2 });
      expect(await page(owner)).toMatchObject({ ids: [own], totalCount: 1 });
      expect(await page(owner, '(archived: ARCHIVED)')).toMatchObject({ ids: [archived], totalCount: 1 });
      expect(await page(owner, '(archived: ALL)')).toMatchObject({ ids: [archived, own], totalCount: 2 });
    });

    test('is paged', async () => {
      const first = await page(admin, '(first: 1)');
      expect(first).toMatchObject({ ids: [others], totalCount: 2, hasNextPage: true });
      const second = await page(admin, `(first: 1, after: "${first.endCursor}")`);
      expect(second).toMatchObject({ ids: [own], totalCount: 2, hasNextPage: false });
    });

    test('keeps apart the lists of several records, and of several arguments', async () => {
      const lonely = await admin.create(target);
      const selection = `id few: ${reverse}(first: 1) { nodes { id } } all: ${reverse}(archived: ALL) { nodes { id } }`;
      const { nodes } = await admin.get(listQuery(target, selection), { first: 2 });
      expect(nodes.map((node) => [node.id, idsOf(node.few.nodes), idsOf(node.all.nodes)])).toEqual([
        [lonely, [], []],
        [parent, [others], [archived, others, own]],
      ]);
    });

    test('is empty where the link is hidden or its module is closed', async () => {
      const shutOut = await organization.memberWith(closed(module), grant(target));
      expect(await read(blind, module, own)).toEqual({ id: own });
      for (const member of [blind, shutOut]) {
        expect(await page(member, '(archived: ALL)')).toEqual({
          ids: [],
          totalCount: 0,
          hasNextPage: false,
          endCursor: null,
        });
      }
    });
  });
});
