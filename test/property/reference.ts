/**
 * Who may do what with a record, restated from the permission model as plainly as possible.
 * It shares no code with the product and works on plain data:
 *
 *   role    { parent: role | null, isAdministrator?, permissions: { [module]: the API's ModulePermission } }
 *   user    { role }
 *   record  { module, creator: user, assignees: user[] }
 *   entry   { record, user }, a time entry
 */

export const RIGHTS = ['read', 'edit', 'delete', 'assign'];

const hasTeam = (module: string) => module === 'PROJECTS' || module === 'HR_PROFILES';

export const permissionOf = (user, module: string) => user.role.permissions[module];

export const isClosed = (user, module: string) => permissionOf(user, module).read === 'NONE';

export const fieldAccess = (user, module: string, name: string) =>
  permissionOf(user, module).fields.find(({ field }) => field === name).access;

export function isBelow(role, ancestor) {
  return role.parent !== null && (role.parent === ancestor || isBelow(role.parent, ancestor));
}

/** Every way in which the user is tied to the record's owners. */
export function tiesTo(user, record) {
  const owners = [record.creator, ...record.assignees];
  return {
    creator: record.creator === user,
    assignee: record.assignees.includes(user),
    superior: owners.some((owner) => isBelow(owner.role, user.role)),
    peer: owners.some((owner) => owner !== user && owner.role === user.role),
  };
}

export function can(user, right: string, record): boolean {
  const permission = permissionOf(user, record.module);
  if (right === 'assign')
    return can(user, 'edit', record) && (!hasTeam(record.module) || permission.manageTeam);

  const { creator, assignee, superior, peer } = tiesTo(user, record);
  if (
    right === 'delete' &&
    hasTeam(record.module) &&
    permission.access === 'PRIVATE' &&
    !permission.archiveAssigned
  ) {
    return creator;
  }
  return {
    NONE: false,
    OWNER: creator || assignee || (right === 'read' && superior),
    ROLE: creator || assignee || superior || peer,
    ORGANIZATION: true,
  }[permission[right]];
}

/** The error code, or `OK`, of a mutation that needs this right. */
export function outcomeOf(user, right: string, record) {
  if (!can(user, 'read', record)) return 'NOT_FOUND';
  return can(user, right, record) ? 'OK' : 'FORBIDDEN';
}

export const readableBy = (user, records) => records.filter((record) => can(user, 'read', record));

export const mayUseField = (user, module: string, name: string, use: 'read' | 'write') =>
  fieldAccess(user, module, name) === 'WRITE' ||
  (use === 'read' && fieldAccess(user, module, name) === 'READ');

export const seesEntry = (user, entry) =>
  can(user, 'read', entry.record) &&
  (entry.user === user || permissionOf(user, entry.record.module).viewOthersTimesheets);

/** The error code, or `OK`, of changing or deleting a time entry. */
export function outcomeOfEntryChange(user, entry) {
  if (!seesEntry(user, entry)) return 'NOT_FOUND';
  return entry.user === user || user.role.isAdministrator ? 'OK' : 'FORBIDDEN';
}
