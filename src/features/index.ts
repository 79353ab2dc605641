import type { Feature } from './api/feature';
import { catalogFeatures } from './catalog';
import { identityFeatures } from './identity';
import { insightFeatures } from './insight';
import { integrationFeatures } from './integrations';
import { recordFeatures } from './records';
import { roleFeatures } from './roles';
import { workplaceFeatures } from './workplace';

/** Each group may import those before it. `transfer` has routes of its own instead of resolvers. */
export const features: readonly Feature[] = [
  ...catalogFeatures,
  ...roleFeatures,
  ...identityFeatures,
  ...recordFeatures,
  ...workplaceFeatures,
  ...insightFeatures,
  ...integrationFeatures,
];
