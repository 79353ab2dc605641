export type UserKind = 'HUMAN' | 'INTEGRATION';

/** A user who has a role, which is everyone but the deleted. */
export interface Member {
  readonly id: string;
  readonly kind: UserKind;
  readonly roleId: string;
  readonly active: boolean;
  readonly hasPassword: boolean;
  /** For an integration: who issued its key. */
  readonly issuerId?: string | null;
}
