-- Ambit's rules as row-level security, and the schema that PostGraphile serves. Run it as a superuser on a
-- seeded database, as often as you like. Ambit's connections own the tables, so no policy applies to them.

DO $$ BEGIN
  CREATE ROLE ambit_peer NOLOGIN;
EXCEPTION WHEN duplicate_object THEN NULL;
END $$;

-- Every policy calls one of these functions, and goes with it.
DROP SCHEMA IF EXISTS peer, peer_access CASCADE;
CREATE SCHEMA peer;
CREATE SCHEMA peer_access;
GRANT USAGE ON SCHEMA peer, peer_access TO ambit_peer;

-- Under a policy, only a leakproof operator may use an index, or run before it.
ALTER FUNCTION textlike(text, text) LEAKPROOF;

-- Who is calling, and whom they reach. PL/pgSQL keeps its plans for the life of a connection.

-- What the token claims, which each policy confirms through the caller. Used without (SELECT ...), so that the
-- planner sees how large the organization is.
CREATE FUNCTION peer_access.organization_id() RETURNS uuid LANGUAGE sql STABLE
RETURN current_setting('peer.organization_id')::uuid;

CREATE VIEW peer_access.caller AS
SELECT u.organization_id, u.id, u.role_id
FROM sessions s JOIN users u ON (u.organization_id, u.id) = (s.organization_id, s.user_id)
WHERE s.organization_id = peer_access.organization_id()
  AND s.token_hash = decode(current_setting('peer.token_hash'), 'hex')
  AND s.expires_at > now() AND u.active;

CREATE FUNCTION peer_access.user_id() RETURNS uuid LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
  RETURN (SELECT id FROM peer_access.caller);
END $$;

-- The modules in which the caller holds a right at exactly this level.
CREATE FUNCTION peer_access.modules(right_name text, level text) RETURNS text[]
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
  RETURN ARRAY(
    SELECT p.key
    FROM peer_access.caller c JOIN roles r ON (r.organization_id, r.id) = (c.organization_id, c.role_id),
      jsonb_each(r.permissions) p
    WHERE p.value ->> right_name = level);
END $$;

-- The users whose records a right reaches at a level.
CREATE FUNCTION peer_access.reach(right_name text, level text) RETURNS uuid[]
LANGUAGE plpgsql STABLE SECURITY DEFINER SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  me peer_access.caller;
  reached uuid[] := '{}';
  generation uuid[];
BEGIN
  SELECT * INTO me FROM peer_access.caller;
  IF level = 'ORGANIZATION' THEN
    RETURN ARRAY(SELECT id FROM users WHERE organization_id = me.organization_id);
  ELSIF level = 'OWNER' AND right_name <> 'read' THEN
    RETURN ARRAY[me.id];
  END IF;

  generation := ARRAY[me.role_id];
  LOOP
    generation := ARRAY(
      SELECT id FROM roles WHERE organization_id = me.organization_id AND parent_id = ANY (generation));
    EXIT WHEN generation = '{}';
    reached := reached || generation;
  END LOOP;
  IF level = 'ROLE' THEN
    reached := reached || me.role_id;
  END IF;
  RETURN me.id || ARRAY(
    SELECT u.id FROM unnest(reached) AS role (id), LATERAL (
      SELECT id FROM users
      WHERE organization_id = me.organization_id AND role_id = role.id AND id <> me.id OFFSET 0) AS u);
END $$;

CREATE FUNCTION peer_access.widest_reach() RETURNS uuid[] LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN peer_access.reach('read', CASE
    WHEN peer_access.modules('read', 'ORGANIZATION') <> '{}' THEN 'ORGANIZATION'
    WHEN peer_access.modules('read', 'ROLE') <> '{}' THEN 'ROLE'
    ELSE 'OWNER' END);
END $$;

CREATE FUNCTION peer_access.reads_only_own(module text) RETURNS boolean LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
  RETURN EXISTS (
    SELECT FROM peer_access.caller c JOIN roles r ON (r.organization_id, r.id) = (c.organization_id, c.role_id)
    WHERE r.permissions -> module ->> 'read' = 'OWNER'
      AND NOT EXISTS (SELECT FROM roles WHERE organization_id = r.organization_id AND parent_id = r.id));
END $$;

-- For one record at a time: an update, and the flags that tell a client what it may do.
CREATE FUNCTION peer_access.may(right_name text, module text, owners uuid[]) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
  level text;
  me uuid;
BEGIN
  SELECT r.permissions -> module ->> right_name, c.id INTO level, me
  FROM peer_access.caller c JOIN roles r ON (r.organization_id, r.id) = (c.organization_id, c.role_id);
  IF level = 'ROLE' THEN
    RETURN me = ANY (owners) OR owners && peer_access.reach(right_name, level);
  END IF;
  RETURN coalesce(level = 'ORGANIZATION' OR (level = 'OWNER' AND me = ANY (owners)), false);
END $$;

-- The policies. A call inside (SELECT ...) runs at most once per statement, and only when a row needs it.

ALTER TABLE records ENABLE ROW LEVEL SECURITY;
ALTER TABLE record_owners ENABLE ROW LEVEL SECURITY;
ALTER TABLE users ENABLE ROW LEVEL SECURITY;
ALTER TABLE activities ENABLE ROW LEVEL SECURITY;
ALTER TABLE audit_events ENABLE ROW LEVEL SECURITY;

GRANT SELECT, UPDATE (city, search_text, version, updated_at) ON records TO ambit_peer;
GRANT SELECT ON record_owners, activities TO ambit_peer;
GRANT SELECT (organization_id, id, first_name, last_name, email) ON users TO ambit_peer;
GRANT INSERT ON audit_events TO ambit_peer;

-- The owners on the row itself, looked up in a hash of the reach. At 1,000,000 contacts, comparing them with an
-- array takes up to 1.4 times as long on the team and department pages, and EXISTS on record_owners about twice as
-- long on the team pages. Collecting the readable ids first, to hash or to seek,
-- takes 0.4 to 3 seconds for a department.
CREATE POLICY peer_read ON records FOR SELECT TO ambit_peer USING (
  organization_id = peer_access.organization_id() AND (
    module = ANY ((SELECT peer_access.modules('read', 'ORGANIZATION'))::text[])
    OR module = ANY ((SELECT peer_access.modules('read', 'ROLE'))::text[]) AND (
      created_by_id IN (SELECT unnest(peer_access.reach('read', 'ROLE')))
      OR assignee_ids[1] IN (SELECT unnest(peer_access.reach('read', 'ROLE')))
      OR cardinality(assignee_ids) > 1 AND assignee_ids && (SELECT peer_access.reach('read', 'ROLE')))
    OR module = ANY ((SELECT peer_access.modules('read', 'OWNER'))::text[]) AND (
      created_by_id IN (SELECT unnest(peer_access.reach('read', 'OWNER')))
      OR assignee_ids[1] IN (SELECT unnest(peer_access.reach('read', 'OWNER')))
      OR cardinality(assignee_ids) > 1 AND assignee_ids && (SELECT peer_access.reach('read', 'OWNER')))));

CREATE POLICY peer_edit ON records FOR UPDATE TO ambit_peer
USING (
  organization_id = peer_access.organization_id()
  AND peer_access.may('edit', module, created_by_id || assignee_ids))
-- The columns that decide access are not granted, so the new row needs no second check.
WITH CHECK (true);

-- The widest reach is implied by the rest, but it is what the index can seek.
CREATE POLICY peer_read ON record_owners FOR SELECT TO ambit_peer USING (
  organization_id = peer_access.organization_id()
  AND user_id = ANY ((SELECT peer_access.widest_reach())::uuid[]) AND (
    module = ANY ((SELECT peer_access.modules('read', 'ORGANIZATION'))::text[])
    OR module = ANY ((SELECT peer_access.modules('read', 'ROLE'))::text[])
      AND user_id IN (SELECT unnest(peer_access.reach('read', 'ROLE')))
    OR module = ANY ((SELECT peer_access.modules('read', 'OWNER'))::text[])
      AND user_id IN (SELECT unnest(peer_access.reach('read', 'OWNER')))));

CREATE POLICY peer_read ON users FOR SELECT TO ambit_peer
USING (organization_id = peer_access.organization_id() AND (SELECT peer_access.user_id() IS NOT NULL));

-- Not EXISTS, which the planner may answer by hashing every readable record.
CREATE POLICY peer_read ON activities FOR SELECT TO ambit_peer USING (
  organization_id = peer_access.organization_id()
  AND (SELECT true FROM records r WHERE r.id = record_id));

CREATE POLICY peer_append ON audit_events FOR INSERT TO ambit_peer WITH CHECK (
  organization_id = peer_access.organization_id() AND actor_id = (SELECT peer_access.user_id()));

-- The API. All of it runs with the caller's rights, so the policies decide every row.

CREATE VIEW peer.users WITH (security_invoker) AS SELECT id, first_name, last_name, email FROM users;
COMMENT ON VIEW peer.users IS '@primaryKey id';

CREATE VIEW peer.contacts WITH (security_invoker) AS
SELECT id, name, email, phone, city, created_at, archived_at, created_by_id, assignee_ids
FROM records WHERE module = 'CONTACTS';
COMMENT ON VIEW peer.contacts IS '@primaryKey id
@foreignKey (created_by_id) references peer.users (id)|@fieldName createdBy';

-- No policy can choose an index by caller, and for someone who reads only their own contacts the walk from the
-- newest passes a thousand rows for each that it keeps. So this view starts from the owners' index for them.
CREATE VIEW peer.newest_contacts WITH (security_invoker) AS
(SELECT o.record_id AS id, c.name, c.email, c.city, o.created_at, o.created_by_id
  FROM record_owners o, LATERAL (SELECT name, email, city FROM peer.contacts WHERE id = o.record_id OFFSET 0) AS c
  WHERE (SELECT peer_access.reads_only_own('CONTACTS'))
    AND o.user_id = (SELECT peer_access.user_id()) AND o.module = 'CONTACTS' AND NOT o.archived
  ORDER BY o.created_at DESC, o.record_id DESC)
UNION ALL
(SELECT id, name, email, city, created_at, created_by_id FROM peer.contacts
  WHERE NOT (SELECT peer_access.reads_only_own('CONTACTS')) AND archived_at IS NULL
  ORDER BY created_at DESC, id DESC);
COMMENT ON VIEW peer.newest_contacts IS '@primaryKey id
@foreignKey (created_by_id) references peer.users (id)|@fieldName createdBy';

CREATE VIEW peer.activities WITH (security_invoker) AS
SELECT id, record_id, author_id, kind, body, created_at FROM activities;
COMMENT ON VIEW peer.activities IS '@primaryKey id
@foreignKey (record_id) references peer.contacts (id)|@foreignSimpleFieldName activities
@foreignKey (author_id) references peer.users (id)|@fieldName author';

GRANT SELECT ON ALL TABLES IN SCHEMA peer TO ambit_peer;

-- PostgreSQL inlines the plain SQL functions into the statement that calls them.

CREATE FUNCTION peer.contacts_assignees(contact peer.contacts) RETURNS SETOF peer.users LANGUAGE sql STABLE AS $$
  SELECT u.* FROM unnest(contact.assignee_ids) AS assignee (id),
    LATERAL (SELECT * FROM peer.users WHERE id = assignee.id OFFSET 0) AS u
$$;

CREATE FUNCTION peer.contacts_may(contact peer.contacts, right_name text) RETURNS boolean LANGUAGE sql STABLE AS $$
  SELECT peer_access.may(right_name, 'CONTACTS', contact.created_by_id || contact.assignee_ids)
$$;

-- totalCount would test every contact against the policy. The owners' policy seeks an index instead.
CREATE FUNCTION peer.active_contact_count() RETURNS integer LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN (SELECT count(*) FROM (
    SELECT DISTINCT record_id FROM record_owners WHERE module = 'CONTACTS' AND NOT archived) AS readable);
END $$;

-- The search index, read outside the policy. Under it, the planner also reads the organization's index, which takes 80 ms.
CREATE FUNCTION peer_access.candidates(text text) RETURNS tid[] LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
  RETURN ARRAY(
    SELECT ctid FROM records
    WHERE search_keys(organization_id, search_text) @@ (SELECT search_query(peer_access.organization_id(), text)));
END $$;

-- OFFSET 0 keeps the planner on those candidates, whatever order is asked for.
CREATE FUNCTION peer.search_contacts(text text) RETURNS SETOF peer.contacts LANGUAGE sql STABLE AS $$
  SELECT id, name, email, phone, city, created_at, archived_at, created_by_id, assignee_ids
  FROM records
  WHERE module = 'CONTACTS' AND archived_at IS NULL
    AND ctid = ANY ((SELECT peer_access.candidates(text))::tid[])
    AND search_text LIKE (SELECT '%' || regexp_replace(search_fold(text), '[\\%_]', '\\\&', 'g') || '%')
  OFFSET 0
$$;
COMMENT ON FUNCTION peer.search_contacts IS '@sortable';

CREATE FUNCTION peer.set_contact_city(contact_id uuid, new_city text) RETURNS peer.contacts LANGUAGE plpgsql AS $$
DECLARE
  changed record;
BEGIN
  UPDATE records r SET city = new_city, version = r.version + 1, updated_at = now(),
    search_text = search_fold(concat_ws(E'\n', r.name, r.description, r.email, r.phone, r.company_name, new_city,
      custom_text(r.custom), regexp_replace(r.phone COLLATE "C", '[^0-9]+', '', 'g')))
  WHERE r.id = set_contact_city.contact_id AND r.module = 'CONTACTS'
  RETURNING r.organization_id, old.city IS DISTINCT FROM new.city AS differs,
    (r.id, r.name, r.email, r.phone, r.city, r.created_at, r.archived_at, r.created_by_id,
      r.assignee_ids)::peer.contacts AS contact
  INTO changed;
  IF NOT FOUND THEN
    RAISE 'There is no such contact that you may edit.';
  END IF;

  INSERT INTO audit_events (organization_id, id, at, actor_id, subject_id, action, details)
  VALUES (changed.organization_id, uuidv7(), now(), peer_access.user_id(), contact_id, 'record.updated',
    jsonb_build_object('module', 'CONTACTS', 'fields', CASE WHEN changed.differs THEN '["city"]' ELSE '[]' END::jsonb));
  RETURN changed.contact;
END $$;
