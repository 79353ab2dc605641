import { Column, Entity } from 'typeorm';
import type { ModuleKey } from '../../access/permission';
import { BelongsToOrganization, IdentifiedEntity, MigratedIndexes } from '../../database/tenant-entity';

@Entity('statuses')
@BelongsToOrganization()
@MigratedIndexes('statuses_name')
export class StatusEntity extends IdentifiedEntity {
  static readonly auditedAs = 'status';
  static readonly whenDuplicate = 'This module already has a status with this name.';
  static readonly whenInUse = 'Records still have this status. Give them another one first.';

  @Column('text')
  module!: ModuleKey;

  @Column('text')
  name!: string;
}
