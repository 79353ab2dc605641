import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { INSTANT, References } from '../../../store/tenancy/tenant-entity';

@Entity('sessions')
@References('users', 'userId')
@Index('sessions_user', ['organizationId', 'userId'])
export class SessionEntity {
  @PrimaryColumn('uuid')
  organizationId!: string;

  @PrimaryColumn('bytea')
  tokenHash!: Buffer;

  @Column('uuid')
  userId!: string;

  @Column(INSTANT)
  expiresAt!: Date;
}
