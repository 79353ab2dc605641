import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('organizations')
@Index('organizations_slug', ['slug'], { unique: true })
export class OrganizationEntity {
  static readonly whenDuplicate = 'Another organization has this slug. Choose a different one.';

  @PrimaryColumn('uuid', { name: 'id' })
  organizationId!: string;

  @Column('text')
  slug!: string;

  @Column('text')
  name!: string;

  @Column('text', { default: 'EUR' })
  currency!: string;

  /** Changes whenever anything that decides access does. */
  @Column('uuid')
  accessVersion!: string;
}
