import type { Feature } from '../api/feature';
import { statuses } from './statuses/status.resolver';

export const catalogFeatures: readonly Feature[] = [statuses];
