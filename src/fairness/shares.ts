/** Who asks for a place, and on what terms. */
export interface Claim {
  /** Such as an organization. Groups share the places fairly. */
  readonly group: string;
  /** A group's members take turns. */
  readonly member: string;
  /** Whether a group that holds `held` places may take one of the `free` ones. The same for all of a group's claims. */
  readonly mayTake: (held: number, free: number) => boolean;
  readonly mostPerMember?: number;
  /** Left out, it waits for as long as it takes. */
  readonly patience?: { readonly ms: number; readonly refusal: () => Error };
}

interface Waiter {
  readonly claim: Claim;
  readonly admit: () => void;
}

interface Member {
  held: number;
  readonly waiting: Set<Waiter>;
}

interface Group {
  held: number;
  readonly members: Map<string, Member>;
}

/** No group takes more than it leaves, so one alone gets half, and a newcomer finds room beside several busy ones. */
export const leavesAsMany = (held: number, free: number): boolean => held < free;

function entryOf<Value>(map: Map<string, Value>, key: string, empty: () => Value): Value {
  const value = map.get(key) ?? empty();
  map.set(key, value);
  return value;
}

function moveToEnd<Value>(map: Map<string, Value>, key: string, value: Value): void {
  map.delete(key);
  map.set(key, value);
}

/** A fixed number of places. A free one goes to the waiting group that holds the fewest. */
export class Shares {
  private readonly groups = new Map<string, Group>();

  constructor(private free: number) {}

  async take<T>(claim: Claim, task: () => Promise<T>): Promise<T> {
    const group = entryOf(this.groups, claim.group, (): Group => ({ held: 0, members: new Map() }));
    const member = entryOf(group.members, claim.member, (): Member => ({ held: 0, waiting: new Set() }));
    try {
      await this.waitForPlace(claim, member);
      try {
        return await task();
      } finally {
        this.count(group, member, -1);
        this.admitWaiting();
      }
    } finally {
      if (member.held === 0 && member.waiting.size === 0 && group.members.get(claim.member) === member)
        group.members.delete(claim.member);
      if (group.members.size === 0 && this.groups.get(claim.group) === group) this.groups.delete(claim.group);
    }
  }

  private waitForPlace(claim: Claim, { waiting }: Member): Promise<void> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined = undefined;
      const waiter = {
        claim,
        admit: () => {
          clearTimeout(timer);
          resolve();
        },
      };
      waiting.add(waiter);
      this.admitWaiting();
      const { patience } = claim;
      if (!patience || !waiting.has(waiter)) return;
      timer = setTimeout(() => {
        waiting.delete(waiter);
        reject(patience.refusal());
      }, patience.ms);
    });
  }

  private admitWaiting(): void {
    for (let next = this.nextInLine(); next; next = this.nextInLine()) {
      const { group, member, waiter } = next;
      member.waiting.delete(waiter);
      this.count(group, member, 1);
      moveToEnd(this.groups, waiter.claim.group, group);
      moveToEnd(group.members, waiter.claim.member, member);
      waiter.admit();
    }
  }

  private nextInLine(): { group: Group; member: Member; waiter: Waiter } | undefined {
    if (this.free === 0) return undefined;
    let next;
    for (const group of this.groups.values()) {
      if (next && next.group.held <= group.held) continue;
      for (const member of group.members.values()) {
        const [waiter] = member.waiting;
        if (!waiter || member.held >= (waiter.claim.mostPerMember ?? Infinity)) continue;
        if (waiter.claim.mayTake(group.held, this.free)) next = { group, member, waiter };
        break;
      }
    }
    return next;
  }

  private count(group: Group, member: Member, change: number): void {
    this.free -= change;
    group.held += change;
    member.held += change;
  }
}
