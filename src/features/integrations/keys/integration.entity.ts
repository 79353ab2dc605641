import { Column, Entity, Index } from 'typeorm';
import { IdentifiedEntity, INSTANT, NullableColumn, References } from '../../../store/tenancy/tenant-entity';

/** Shares its id with its user, which holds its name and role. */
@Entity('integrations')
@References('users', 'id')
@References('users', 'issuedById')
@Index('integrations_key', ['organizationId', 'keyHash'], { unique: true })
export class IntegrationEntity extends IdentifiedEntity {
  @Column('uuid') issuedById!: string;
  @NullableColumn({ type: 'bytea' }) keyHash!: Buffer | null;
  @NullableColumn(INSTANT) lastUsedAt!: Date | null;
  @NullableColumn(INSTANT) revokedAt!: Date | null;
}
