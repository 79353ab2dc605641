import { activities } from './activities';
import type { Feature } from './api/feature';
import { organizations } from './organizations';
import { records } from './records';
import { moduleFeature } from './records/module-resolvers';
import { catalog } from './records/modules';
import { roles } from './roles';
import { sessions } from './sessions';
import { statuses } from './statuses';
import { users } from './users';

export const features: readonly Feature[] = [
  organizations,
  sessions,
  users,
  roles,
  statuses,
  records,
  ...catalog.modules.map(moduleFeature),
  activities,
];
