import { ForwardMigration } from './forward-migration';

export class Workplace1797811300000 extends ForwardMigration {
  protected readonly statements = `
    ALTER TABLE organizations
      ADD offer_number_pattern text NOT NULL DEFAULT '{year}/{n}',
      ADD offer_validity_days integer,
      ADD sender_name text,
      ADD reply_to text,
      ADD footer text;

    ALTER TABLE records ADD custom jsonb NOT NULL DEFAULT '{}', ADD number text;
    CREATE UNIQUE INDEX records_number ON records (organization_id, module, number) WHERE number IS NOT NULL;

    CREATE TABLE record_numbers (
      organization_id uuid NOT NULL REFERENCES organizations,
      module text NOT NULL,
      taken integer NOT NULL,
      PRIMARY KEY (organization_id, module)
    );

    CREATE TABLE custom_fields (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      module text NOT NULL,
      key text NOT NULL,
      label text NOT NULL,
      type text NOT NULL,
      PRIMARY KEY (organization_id, id)
    );
    CREATE UNIQUE INDEX custom_fields_key ON custom_fields (organization_id, module, fold_case(key));

    CREATE TABLE dictionary_entries (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      dictionary text NOT NULL,
      name text COLLATE "und-x-icu" NOT NULL,
      PRIMARY KEY (organization_id, id)
    );
    CREATE UNIQUE INDEX dictionary_entries_name ON dictionary_entries (organization_id, dictionary, fold_case(name));

    ALTER TABLE users
      ADD position_id uuid,
      ADD CONSTRAINT users_position_id_fkey FOREIGN KEY (organization_id, position_id) REFERENCES dictionary_entries;

    CREATE TABLE password_links (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      user_id uuid NOT NULL,
      purpose text NOT NULL,
      token_hash bytea,
      expires_at timestamptz(3) NOT NULL,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT password_links_user_id_fkey FOREIGN KEY (organization_id, user_id) REFERENCES users
    );
    CREATE INDEX password_links_user ON password_links (organization_id, user_id);
    CREATE UNIQUE INDEX password_links_token ON password_links (organization_id, token_hash);

    CREATE TABLE time_entries (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      record_id uuid NOT NULL,
      user_id uuid NOT NULL,
      date date NOT NULL,
      minutes integer NOT NULL,
      note text,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT time_entries_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE,
      CONSTRAINT time_entries_user_id_fkey FOREIGN KEY (organization_id, user_id) REFERENCES users
    );
    CREATE INDEX time_entries_latest ON time_entries (organization_id, date, id);
    CREATE INDEX time_entries_record ON time_entries (organization_id, record_id, date, id);
    CREATE INDEX time_entries_user ON time_entries (organization_id, user_id, date, id);

    CREATE TABLE clauses (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      name text NOT NULL,
      text text NOT NULL,
      PRIMARY KEY (organization_id, id)
    );
    CREATE UNIQUE INDEX clauses_name ON clauses (organization_id, fold_case(name));

    CREATE TABLE consents (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      record_id uuid NOT NULL,
      clause_id uuid NOT NULL,
      text text NOT NULL,
      given_at timestamptz(3) NOT NULL,
      withdrawn_at timestamptz(3),
      PRIMARY KEY (organization_id, id),
      CONSTRAINT consents_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE,
      CONSTRAINT consents_clause_id_fkey FOREIGN KEY (organization_id, clause_id) REFERENCES clauses
    );
    CREATE INDEX consents_record ON consents (organization_id, record_id);
    CREATE INDEX consents_clause ON consents (organization_id, clause_id);
  `;
}
