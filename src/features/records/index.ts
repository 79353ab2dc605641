import type { Feature } from '../api/feature';
import { catalog } from '../catalog/modules';
import { activities } from './activities/activity.resolver';
import { customFields } from './custom-fields/custom-field.resolver';
import { moduleFeature } from './per-module/module.resolver';
import { records } from './record.resolver';

export const recordFeatures: readonly Feature[] = [
  records,
  ...catalog.modules.map(moduleFeature),
  activities,
  customFields,
];
