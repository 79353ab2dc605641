import type { Feature } from '../api/feature';
import { audit } from './audit/audit.resolver';
import { capabilities } from './capabilities/capability.resolver';
import { explanations } from './explanations/explanation.resolver';
import { previews } from './previews/preview.resolver';

export const insightFeatures: readonly Feature[] = [explanations, previews, audit, capabilities];
