import { ForwardMigration } from './forward-migration';

export class Deliveries1797984000000 extends ForwardMigration {
  protected readonly statements = `
    ALTER TABLE webhooks ADD pause_reason text, ADD held_until timestamptz;

    ALTER TABLE password_links ADD original_id uuid,
      ADD CONSTRAINT password_links_original_id_fkey FOREIGN KEY (organization_id, original_id)
        REFERENCES password_links ON DELETE CASCADE;
    CREATE INDEX password_links_original ON password_links (organization_id, original_id);
  `;
}
