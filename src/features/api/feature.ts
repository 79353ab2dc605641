import type { ClassType } from 'type-graphql';
import type { Rules } from './rules';

/** What one folder of `features` adds to the product. */
export interface Feature {
  readonly entities?: readonly ClassType[];
  readonly resolvers: readonly ClassType[];
  readonly rules: Rules;
}
