import { ForwardMigration } from './forward-migration';

export class Integrations1797811500000 extends ForwardMigration {
  protected readonly statements = `
    CREATE TABLE integrations (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      issued_by_id uuid NOT NULL,
      key_hash bytea,
      last_used_at timestamptz(3),
      revoked_at timestamptz(3),
      PRIMARY KEY (organization_id, id),
      CONSTRAINT integrations_id_fkey FOREIGN KEY (organization_id, id) REFERENCES users,
      CONSTRAINT integrations_issued_by_id_fkey FOREIGN KEY (organization_id, issued_by_id) REFERENCES users
    );
    CREATE UNIQUE INDEX integrations_key ON integrations (organization_id, key_hash);

    CREATE TABLE webhooks (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      integration_id uuid NOT NULL,
      url text NOT NULL,
      modules text[] NOT NULL,
      secret text NOT NULL,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT webhooks_integration_id_fkey FOREIGN KEY (organization_id, integration_id) REFERENCES integrations
    );

    CREATE TABLE webhook_deliveries (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      webhook_id uuid NOT NULL,
      module text NOT NULL,
      subject_id uuid NOT NULL,
      kind text NOT NULL,
      created_at timestamptz(3) NOT NULL,
      due_at timestamptz,
      attempts integer NOT NULL DEFAULT 0,
      delivered_at timestamptz(3),
      last_error text,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT webhook_deliveries_webhook_id_fkey FOREIGN KEY (organization_id, webhook_id)
        REFERENCES webhooks ON DELETE CASCADE
    );
    CREATE INDEX webhook_deliveries_newest ON webhook_deliveries (organization_id, webhook_id, created_at, id);
    CREATE INDEX webhook_deliveries_due ON webhook_deliveries (organization_id, webhook_id, due_at, id)
      WHERE due_at IS NOT NULL;
  `;
}
