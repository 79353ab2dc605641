import { ForwardMigration } from './forward-migration';

export class Core1797811200000 extends ForwardMigration {
  protected readonly statements = String.raw`
    CREATE EXTENSION IF NOT EXISTS pg_trgm;

    -- Ignores case in any script, whatever the database's locale. Ending in upper case makes the two Greek
    -- sigmas one, and the replacement takes the dot off a Turkish capital I.
    CREATE FUNCTION fold_case(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN replace(upper(lower(normalize($1) COLLATE "und-x-icu")), U&'I\0307', 'I') COLLATE "default";

    CREATE TABLE organizations (
      id uuid PRIMARY KEY,
      slug text NOT NULL,
      name text NOT NULL,
      currency text NOT NULL DEFAULT 'EUR',
      access_version uuid NOT NULL
    );
    CREATE UNIQUE INDEX organizations_slug ON organizations (slug);

    CREATE TABLE counters (
      key bytea PRIMARY KEY,
      count integer NOT NULL,
      resets_at timestamptz(3) NOT NULL
    );

    CREATE TABLE roles (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      name text NOT NULL,
      description text,
      built_in text,
      parent_id uuid,
      permissions jsonb NOT NULL,
      advanced text[] NOT NULL,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT roles_parent_id_fkey FOREIGN KEY (organization_id, parent_id) REFERENCES roles
    );
    CREATE UNIQUE INDEX roles_name ON roles (organization_id, fold_case(name));

    CREATE TABLE users (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      kind text NOT NULL,
      first_name text COLLATE "und-x-icu" NOT NULL,
      last_name text COLLATE "und-x-icu" NOT NULL,
      email text,
      password_hash text,
      hourly_rate numeric(18, 2),
      language text NOT NULL,
      active boolean NOT NULL DEFAULT true,
      role_id uuid,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT users_role_id_fkey FOREIGN KEY (organization_id, role_id) REFERENCES roles
    );
    CREATE UNIQUE INDEX users_email ON users (organization_id, lower(email COLLATE "und-x-icu"));
    CREATE INDEX users_role ON users (organization_id, role_id);

    CREATE TABLE sessions (
      organization_id uuid NOT NULL,
      token_hash bytea NOT NULL,
      user_id uuid NOT NULL,
      expires_at timestamptz(3) NOT NULL,
      PRIMARY KEY (organization_id, token_hash),
      CONSTRAINT sessions_user_id_fkey FOREIGN KEY (organization_id, user_id) REFERENCES users
    );
    CREATE INDEX sessions_user ON sessions (organization_id, user_id);

    CREATE TABLE statuses (
      organization_id uuid NOT NULL REFERENCES organizations,
      id uuid NOT NULL,
      module text NOT NULL,
      name text NOT NULL,
      PRIMARY KEY (organization_id, id)
    );
    CREATE UNIQUE INDEX statuses_name ON statuses (organization_id, module, fold_case(name));

    CREATE TABLE records (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      created_by_id uuid NOT NULL,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL,
      version integer NOT NULL DEFAULT 1,
      module text NOT NULL,
      assignee_ids uuid[] NOT NULL,
      archived_at timestamptz(3),
      name text COLLATE "und-x-icu" NOT NULL,
      description text COLLATE "und-x-icu",
      status_id uuid,
      currency text,
      search_text text NOT NULL,
      email text COLLATE "und-x-icu",
      phone text COLLATE "und-x-icu",
      company_name text COLLATE "und-x-icu",
      city text COLLATE "und-x-icu",
      location text COLLATE "und-x-icu",
      channel text COLLATE "und-x-icu",
      job_title text COLLATE "und-x-icu",
      amount numeric(18, 2),
      budget numeric(18, 2),
      salary numeric(18, 2),
      starts_at timestamptz(3),
      ends_at timestamptz(3),
      starts_on date,
      ends_on date,
      due_on date,
      closes_on date,
      valid_until date,
      contact_id uuid,
      deal_id uuid,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT records_created_by_id_fkey FOREIGN KEY (organization_id, created_by_id) REFERENCES users,
      CONSTRAINT records_status_id_fkey FOREIGN KEY (organization_id, status_id) REFERENCES statuses,
      CONSTRAINT records_contact_id_fkey FOREIGN KEY (organization_id, contact_id)
        REFERENCES records ON DELETE SET NULL (contact_id),
      CONSTRAINT records_deal_id_fkey FOREIGN KEY (organization_id, deal_id)
        REFERENCES records ON DELETE SET NULL (deal_id)
    );
    CREATE INDEX records_newest ON records (organization_id, module, created_at, id);
    CREATE INDEX records_name ON records (organization_id, module, name, id);
    CREATE INDEX records_updated ON records (organization_id, module, updated_at, id);
    -- Every search reads the whole pending list, so it is kept short.
    CREATE INDEX records_search ON records USING gin (search_text gin_trgm_ops) WITH (gin_pending_list_limit = 256);
    CREATE INDEX records_status ON records (organization_id, status_id) WHERE status_id IS NOT NULL;
    CREATE INDEX records_contact ON records (organization_id, contact_id, created_at, id) WHERE contact_id IS NOT NULL;
    CREATE INDEX records_deal ON records (organization_id, deal_id, created_at, id) WHERE deal_id IS NOT NULL;

    CREATE TABLE record_owners (
      organization_id uuid NOT NULL,
      record_id uuid NOT NULL,
      user_id uuid NOT NULL,
      created_by_id uuid NOT NULL,
      created_at timestamptz(3) NOT NULL,
      archived boolean NOT NULL,
      module text NOT NULL,
      name text COLLATE "und-x-icu" NOT NULL,
      PRIMARY KEY (organization_id, record_id, user_id),
      CONSTRAINT record_owners_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE,
      CONSTRAINT record_owners_user_id_fkey FOREIGN KEY (organization_id, user_id) REFERENCES users
    );
    CREATE INDEX record_owners_newest
      ON record_owners (organization_id, user_id, module, archived, created_at, record_id) INCLUDE (created_by_id);
    CREATE INDEX record_owners_name ON record_owners (organization_id, user_id, module, archived, name, record_id);

    CREATE TABLE record_clients (
      organization_id uuid NOT NULL,
      record_id uuid NOT NULL,
      client_id uuid NOT NULL,
      PRIMARY KEY (organization_id, record_id, client_id),
      CONSTRAINT record_clients_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE,
      CONSTRAINT record_clients_client_id_fkey FOREIGN KEY (organization_id, client_id)
        REFERENCES records ON DELETE CASCADE
    );
    CREATE INDEX record_clients_client ON record_clients (organization_id, client_id);

    CREATE TABLE activities (
      organization_id uuid NOT NULL,
      id uuid NOT NULL,
      record_id uuid NOT NULL,
      author_id uuid NOT NULL,
      created_at timestamptz(3) NOT NULL,
      updated_at timestamptz(3) NOT NULL,
      resolved_at timestamptz(3),
      parent_id uuid,
      module text NOT NULL,
      kind text NOT NULL,
      body text NOT NULL,
      PRIMARY KEY (organization_id, id),
      CONSTRAINT activities_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE,
      CONSTRAINT activities_author_id_fkey FOREIGN KEY (organization_id, author_id) REFERENCES users,
      CONSTRAINT activities_parent_id_fkey FOREIGN KEY (organization_id, parent_id)
        REFERENCES activities ON DELETE SET NULL (parent_id)
    );
    CREATE INDEX activities_newest ON activities (organization_id, module, created_at, id);
    CREATE INDEX activities_record ON activities (organization_id, record_id, created_at, id);
    CREATE INDEX activities_parent ON activities (organization_id, parent_id, created_at, id)
      WHERE parent_id IS NOT NULL;
  `;
}
