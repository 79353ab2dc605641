import { Column, Entity, Index } from 'typeorm';
import { IdentifiedEntity, INSTANT, NullableColumn, References } from '../../../store/tenancy/tenant-entity';

export type LinkPurpose = 'INVITATION' | 'RESET';

/** Has no token until its e-mail is sent, so the job queue never holds a secret. */
@Entity('password_links')
@References('users', 'userId')
@References('password_links', 'originalId', 'CASCADE')
@Index('password_links_original', ['organizationId', 'originalId'])
@Index('password_links_user', ['organizationId', 'userId'])
@Index('password_links_token', ['organizationId', 'tokenHash'], { unique: true })
export class PasswordLinkEntity extends IdentifiedEntity {
  @Column('uuid') userId!: string;
  @Column('text') purpose!: LinkPurpose;
  @NullableColumn({ type: 'bytea' }) tokenHash!: Buffer | null;
  @Column(INSTANT) expiresAt!: Date;
  /** For the token of a repeated attempt: the link that was queued, with which it ends. */
  @NullableColumn({ type: 'uuid' }) originalId!: string | null;
}
