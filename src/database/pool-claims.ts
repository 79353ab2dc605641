import { rateLimited } from '../access/refusal';
import { POOL_SIZE } from './data-source';
import { type Claim, leavesAsMany } from './shares';

/** For a statement that a working database answers at once. */
export const QUICK_ANSWER_MS = 5000;

/** One user leaves their colleagues a connection of the organization's half. */
const MOST_PER_USER = POOL_SIZE / 2 - 1;

/** Changes of access happen one after another, so one more is enough to be next at the lock. */
const MOST_FOR_ACCESS = 2;

const BUSY: Claim['patience'] = {
  ms: 20_000,
  refusal: () =>
    rateLimited('connections', "Your organization's other requests are using its share of the database.", 5),
};

export const silence = (): Error =>
  Object.assign(new Error('The database did not answer in time'), { code: 'ETIMEDOUT' });

/** The last connection is kept for the gate, so that a long wait there means an outage, and never a busy tenant. */
const besideGate = (held: number, free: number): boolean => free > 1 && leavesAsMany(held, free);

/** For the short statements of callers whose organization is not proven yet, and for the server's own. */
export const atGate = (claimedOrganizationId = ''): Claim => ({
  group: 'gate',
  member: claimedOrganizationId,
  mayTake: (held) => held < POOL_SIZE / 2,
  patience: { ms: QUICK_ANSWER_MS, refusal: silence },
});

export const forData = (organizationId: string, userId = ''): Claim => ({
  group: organizationId,
  member: userId,
  mayTake: besideGate,
  mostPerMember: MOST_PER_USER,
  patience: BUSY,
});

/** A share of its own, so that taking a right away does not queue behind the requests of those who are to lose it. */
export const forAccess = (organizationId: string, userId = ''): Claim => ({
  group: `access of ${organizationId}`,
  member: userId,
  mayTake: (held, free) => held < MOST_FOR_ACCESS && besideGate(held, free),
  patience: BUSY,
});
