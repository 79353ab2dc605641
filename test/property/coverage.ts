import { MODULES } from '../support/modules';
import { can, fieldAccess, permissionOf, tiesTo } from './reference';

/** Names the kinds of case that a world holds. The administrator, who may do anything, does not count. */
export function casesIn(world) {
  return world.users.slice(1).flatMap((user) =>
    world.records.flatMap((record) => {
      const permission = permissionOf(user, record.module);
      const ties = Object.entries(tiesTo(user, record)).filter(([, holds]) => holds);
      const tie = ties.length > 1 ? 'several' : (ties[0]?.[0] ?? 'stranger');
      const verdict = (right) => (can(user, right, record) ? 'allowed' : 'denied');
      const cases = ['read', 'edit', 'delete'].map(
        (right) => `${right} ${permission[right]} ${tie} ${verdict(right)}`,
      );
      if (MODULES[record.module].hasTeam && can(user, 'edit', record))
        cases.push(`team ${verdict('assign')}`);
      if (can(user, 'read', record))
        cases.push(`description ${fieldAccess(user, record.module, 'description')}`);
      return cases;
    }),
  );
}

/** Agreement means little unless the worlds held all of these. */
export const REQUIRED_CASES = [
  ...['read', 'edit', 'delete'].flatMap((right) => [
    `${right} NONE creator denied`,
    `${right} OWNER creator allowed`,
    `${right} OWNER assignee allowed`,
    `${right} OWNER superior ${right === 'read' ? 'allowed' : 'denied'}`,
    `${right} OWNER peer denied`,
    `${right} ROLE superior allowed`,
    `${right} ROLE peer allowed`,
    `${right} ROLE stranger denied`,
    `${right} ORGANIZATION stranger allowed`,
  ]),
  // A private project or HR profile without archiveAssigned.
  'delete OWNER assignee denied',
  'team allowed',
  'team denied',
  'description HIDDEN',
  'description READ',
  'description WRITE',
  ...['userRole', 'roleParent', 'assignees'].map((kind) => `${kind} altered a verdict`),
];
