import type { AccessModel } from '../../../access/deciding/access-model';
import { Actor } from '../../../access/deciding/actor';
import type { Member } from '../../../access/deciding/member';
import { type ModuleKey, type Right, RIGHTS } from '../../../access/deciding/permission';
import { decide, reachSameRecords, type Scope } from '../../../access/deciding/scope';
import { groupBy } from '../../tenancy/batches';
import type { Reader } from '../../tenancy/reader';
import { type Tally, tallyMarks } from './mark-tallies';

// Counting each user's records apart would scan a module thousands of times. But the users of one role have the
// same scopes, except that each also reaches their own records. So each affected role gets a slot of six bits,
// one per right before and after the change, and each user is marked with the bits of the scopes that reach records
// through them. The OR of its owners' marks then says which scopes reach a record, and one count serves them all.

export interface AccessImpact {
  readonly userId: string;
  readonly module: ModuleKey;
  readonly right: Right;
  readonly gained: number;
  readonly lost: number;
}

type Models = readonly [before: AccessModel, after: AccessModel];

/** A change of roles can suspend or revive an integration, so each model says for itself who is active. */
const actorsOf = (models: Models, member: Member): Actor[] =>
  models.map((model) => new Actor(model, model.member(member.id) ?? member));

const scopesOf = (models: Models, member: Member, module: ModuleKey, right: Right): [Scope, Scope] =>
  actorsOf(models, member).map((actor) => actor.scope(module, right)) as [Scope, Scope];

const standingOf = (models: Models, member: Member): string =>
  [member.roleId, ...actorsOf(models, member).map((actor) => actor.member.active)].join();

/** What each active user would gain and lose if the roles were those of `after`. Archived records count. */
export async function measureImpact(reader: Reader, after: AccessModel): Promise<AccessImpact[]> {
  reader.actor.requireAdministrator();
  const models: Models = [reader.actor.model, after];
  const roles = [...groupBy(after.members, (member) => standingOf(models, member)).values()];

  const impacts: AccessImpact[][] = [];
  for (const { key: module } of after.modules) {
    const slots = roles
      .map((members) => ({
        members,
        pairs: members
          .slice(0, 1)
          .flatMap((one) => RIGHTS.map((right) => scopesOf(models, one, module, right))),
      }))
      .filter(({ pairs }) => !pairs.every(([before, then]) => reachSameRecords(before, then)));
    if (slots.length === 0) continue;

    const tallies = await tallyMarks(
      reader,
      module,
      slots.flatMap(({ pairs }) => pairs.flat()),
      slots.map(({ members }) => members),
    );
    const grouped = groupBy(tallies, ({ slot, userId }) => userId ?? String(slot));
    slots.forEach(({ members }, slot) => {
      const shared = grouped.get(String(slot)) ?? [];
      for (const member of members)
        impacts.push(impactOn(models, member, module, shared, grouped.get(member.id) ?? []));
    });
  }
  return impacts.flat();
}

function impactOn(
  models: Models,
  member: Member,
  module: ModuleKey,
  shared: readonly Tally[],
  own: readonly Tally[],
): AccessImpact[] {
  return RIGHTS.flatMap((right, index) => {
    const [before, after] = scopesOf(models, member, module, right);
    const impact = { userId: member.id, module, right, gained: 0, lost: 0 };
    const count = ({ bits }: Tally, records: number, ownBefore = false, ownAfter = false): void => {
      const [had, has] = [ownBefore || bits[index * 2] === '1', ownAfter || bits[index * 2 + 1] === '1'];
      if (has && !had) impact.gained += records;
      if (had && !has) impact.lost += records;
    };

    for (const each of shared) count(each, each.records);
    // The user's own records were counted above as if they were someone else's.
    for (const each of own) {
      const ownership = each.isCreator
        ? { createdById: member.id, assigneeIds: [] }
        : { createdById: '', assigneeIds: [member.id] };
      count(each, -each.records);
      count(each, each.records, decide(before, ownership).allowed, decide(after, ownership).allowed);
    }
    // A record that is written between the two tallies can be in one of them only.
    const [gained, lost] = [Math.max(impact.gained, 0), Math.max(impact.lost, 0)];
    return gained + lost > 0 ? { ...impact, gained, lost } : [];
  });
}
