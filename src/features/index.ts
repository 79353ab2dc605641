import { activities } from './activities';
import type { Feature } from './api/feature';
import { audit } from './audit';
import { capabilities } from './capabilities';
import { consents } from './consents';
import { customFields } from './custom-fields';
import { dictionaries } from './dictionaries';
import { explanations } from './explanations';
import { integrations } from './integrations';
import { live } from './live';
import { organizations } from './organizations';
import { passwordLinks } from './password-links';
import { previews } from './previews';
import { records } from './records';
import { moduleFeature } from './records/module-resolvers';
import { catalog } from './records/modules';
import { roleDrafts } from './role-drafts';
import { roleFiles } from './role-files';
import { roles } from './roles';
import { sessions } from './sessions';
import { settings } from './settings';
import { statuses } from './statuses';
import { timesheets } from './timesheets';
import { users } from './users';
import { webhooks } from './webhooks';

export const features: readonly Feature[] = [
  organizations,
  sessions,
  users,
  roles,
  statuses,
  records,
  ...catalog.modules.map(moduleFeature),
  activities,
  timesheets,
  dictionaries,
  customFields,
  consents,
  settings,
  passwordLinks,
  explanations,
  previews,
  audit,
  roleFiles,
  integrations,
  webhooks,
  live,
  capabilities,
  roleDrafts,
];
