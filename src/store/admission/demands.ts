import type { Actor } from '../../access/deciding/actor';

export type ActorCheck = (actor: Actor) => void;

/** `target` is what the mutation acts on, such as a record, as its service has locked it. */
export type TargetCheck = (actor: Actor, target: never) => void;

/** One transaction's account of the rights that the shield demands on a mutation's target. */
export class TargetDemands {
  private judged = false;

  constructor(private readonly checks: readonly TargetCheck[]) {}

  judge(actor: Actor, target: object): void {
    for (const check of this.checks) check(actor, target as never);
    this.judged = true;
  }

  /** So a service that forgets to name its target changes nothing. */
  requireJudged(): void {
    if (this.checks.length > 0 && !this.judged) throw new Error('Expected the mutation to name its target');
  }
}
