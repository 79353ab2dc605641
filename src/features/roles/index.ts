import type { Feature } from '../api/feature';
import { roleDrafts } from './drafts/role-draft.resolver';
import { roleFiles } from './files/role-file.resolver';
import { roles } from './role.resolver';

export const roleFeatures: readonly Feature[] = [roles, roleDrafts, roleFiles];
