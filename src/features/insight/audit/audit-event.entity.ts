import { Column, Entity, Index } from 'typeorm';
import { IdentifiedEntity, INSTANT, NullableColumn } from '../../../store/tenancy/tenant-entity';

/** Append-only, by a trigger. It has no foreign keys, because an event outlives what it names. */
@Entity('audit_events')
@Index('audit_events_latest', ['organizationId', 'at', 'id'])
@Index('audit_events_actor', ['organizationId', 'actorId', 'at'])
@Index('audit_events_subject', ['organizationId', 'subjectId'])
@Index('audit_events_action', ['organizationId', 'action', 'at'])
export class AuditEventEntity extends IdentifiedEntity {
  @Column(INSTANT) at!: Date;
  @NullableColumn({ type: 'uuid' }) actorId!: string | null;
  @NullableColumn({ type: 'uuid' }) subjectId!: string | null;
  @Column('text') action!: string;
  @Column('jsonb') details!: object;
}
