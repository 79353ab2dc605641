import { ForwardMigration } from './forward-migration';

export class Audit1797811400000 extends ForwardMigration {
  protected readonly statements = `
    CREATE TABLE audit_events (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      at timestamptz(3) NOT NULL,
      actor_id uuid,
      subject_id uuid,
      action text NOT NULL,
      details jsonb NOT NULL,
      PRIMARY KEY (organization_id, id)
    );
    CREATE INDEX audit_events_latest ON audit_events (organization_id, at, id);
    CREATE INDEX audit_events_actor ON audit_events (organization_id, actor_id, at);
    CREATE INDEX audit_events_subject ON audit_events (organization_id, subject_id);
    CREATE INDEX audit_events_action ON audit_events (organization_id, action, at);

    CREATE FUNCTION keep_audit_events() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF TG_OP = 'DELETE' AND current_setting('ambit.expiring_audit', true) = 'on' THEN
        RETURN NULL;
      END IF;
      RAISE 'audit_events is append-only';
    END $$;
    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON audit_events
      FOR EACH STATEMENT EXECUTE FUNCTION keep_audit_events();
  `;
}
