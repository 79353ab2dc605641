import { UPDATE_ROLE } from '../support/organization';

const PERMISSION_FIELDS = `module access create read edit delete
  viewOthersTimesheets manageTeam archiveAssigned fields { field access }`;

export const ROLE = `query ($id: ID!) {
  role(id: $id) {
    id name description builtIn userCount parent { id } children { id }
    permissions { ${PERMISSION_FIELDS} }
    advancedPermissions
  }
}`;
export const TEMPLATE = `query ($parentId: ID) { roleTemplate(parentId: $parentId) { ${PERMISSION_FIELDS} } }`;
export const DELETE_ROLE = 'mutation ($id: ID!) { deleteRole(id: $id) }';

export const publicRights = (create, read, edit, remove) => ({
  access: 'PUBLIC',
  create,
  read,
  edit,
  delete: remove,
});

export const CLOSED = { access: 'NONE', create: false, read: 'NONE', edit: 'NONE', delete: 'NONE' };
export const PRIVATE = { access: 'PRIVATE', create: true, read: 'OWNER', edit: 'OWNER', delete: 'OWNER' };
export const PUBLIC_NOTHING = publicRights(false, 'NONE', 'NONE', 'NONE');
export const PUBLIC_OWN = publicRights(true, 'OWNER', 'OWNER', 'OWNER');
export const PUBLIC_DEFAULT = publicRights(true, 'ORGANIZATION', 'OWNER', 'OWNER');
export const PUBLIC_ALL = publicRights(true, 'ORGANIZATION', 'ORGANIZATION', 'ORGANIZATION');

export const SWITCHES_ON = { viewOthersTimesheets: true, manageTeam: true, archiveAssigned: true };
export const SWITCHES_OFF = { viewOthersTimesheets: false, manageTeam: false, archiveAssigned: false };

/** Role input that patches one module. */
export const patch = (module, settings) => ({ permissions: [{ module, ...settings }] });

export const readRole = (organization, id) => organization.admin.get(ROLE, { id });

export async function readModule(organization, id, module) {
  const { permissions } = await readRole(organization, id);
  return permissions.find((entry) => entry.module === module);
}

/** The error code of the change, or `OK`. */
export const changeRole = (organization, id, input, cascade = undefined) =>
  organization.admin.outcome(UPDATE_ROLE, { id, input, cascade });

/** Creates one role per input, each the child of the one before, and returns their ids. */
export async function chain(organization, ...inputs) {
  const ids = [];
  for (const input of inputs) ids.push(await organization.role({ parentId: ids.at(-1), ...input }));
  return ids;
}

/** The fields of a module entry that are not writable, by name. */
export const restrictions = ({ fields }) =>
  Object.fromEntries(
    fields.filter(({ access }) => access !== 'WRITE').map(({ field, access }) => [field, access]),
  );
