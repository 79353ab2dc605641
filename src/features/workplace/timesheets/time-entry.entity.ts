import { Column, Entity, Index } from 'typeorm';
import { IdentifiedEntity, NullableColumn, References } from '../../../store/tenancy/tenant-entity';

@Entity('time_entries')
@References('records', 'recordId', 'CASCADE')
@References('users', 'userId')
@Index('time_entries_latest', ['organizationId', 'date', 'id'])
@Index('time_entries_record', ['organizationId', 'recordId', 'date', 'id'])
@Index('time_entries_user', ['organizationId', 'userId', 'date', 'id'])
export class TimeEntryEntity extends IdentifiedEntity {
  @Column('uuid') recordId!: string;
  @Column('uuid') userId!: string;
  @Column('date') date!: string;
  @Column('integer') minutes!: number;
  @NullableColumn({ type: 'text' }) note!: string | null;
}
