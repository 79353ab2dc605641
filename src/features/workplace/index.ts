import type { Feature } from '../api/feature';
import { consents } from './consents/consent.resolver';
import { settings } from './settings/settings.resolver';
import { timesheets } from './timesheets/time-entry.resolver';

export const workplaceFeatures: readonly Feature[] = [timesheets, consents, settings];
