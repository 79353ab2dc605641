-- The everyday requests for the peer, each written by hand for the index that suits it. The policies decide every row.
-- Unlike Ambit's, the sorted lists leave out the records without a value, which a first page does not reach.

ALTER TABLE record_values ENABLE ROW LEVEL SECURITY;
GRANT SELECT ON record_values TO ambit_peer;
GRANT SELECT (organization_id, id, position) ON statuses TO ambit_peer;
CREATE POLICY peer_read ON record_values FOR SELECT TO ambit_peer USING (organization_id = peer_access.organization_id());

CREATE TYPE peer.named AS (id uuid, name text);

CREATE FUNCTION peer.newest() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM peer.newest_contacts ORDER BY created_at DESC, id DESC LIMIT 50
$$;

-- Read outside the policy, under which an index on an expression that is not leakproof cannot be searched.
CREATE FUNCTION peer_access.addressed(value text) RETURNS tid[] LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
  RETURN ARRAY(
    SELECT ctid FROM records WHERE organization_id = peer_access.organization_id() AND email IS NOT NULL
      AND left(lower(email) COLLATE "C", 500) = left(lower(value), 500));
END $$;

CREATE FUNCTION peer.by_email(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM (
    SELECT * FROM records WHERE ctid = ANY ((SELECT peer_access.addressed(value))::tid[]) AND lower(email) = lower(value) OFFSET 0) AS r
  WHERE module = 'CONTACTS' AND archived_at IS NULL ORDER BY created_at DESC, id DESC LIMIT 50
$$;

CREATE FUNCTION peer_access.holding(value text) RETURNS SETOF records LANGUAGE sql STABLE AS $$
  SELECT * FROM records
  WHERE ctid = ANY ((SELECT peer_access.candidates(value))::tid[])
    AND search_text LIKE (SELECT '%' || search_fold(value) || '%') AND archived_at IS NULL OFFSET 0
$$;

CREATE FUNCTION peer.by_tax_id(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM peer_access.holding(value) WHERE module = 'CONTACTS' AND custom ->> 'taxId' = value
  ORDER BY created_at DESC, id DESC LIMIT 50
$$;

CREATE FUNCTION peer.found(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM peer_access.holding(value) ORDER BY created_at DESC, id DESC LIMIT 50
$$;

CREATE FUNCTION peer.found_count(value text) RETURNS integer LANGUAGE sql STABLE AS $$
  SELECT count(*) FROM peer_access.holding(value)
$$;

CREATE FUNCTION peer.by_status(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'CONTACTS' AND archived_at IS NULL AND status_id = value::uuid
  ORDER BY name COLLATE "pl-x-icu", id LIMIT 50
$$;

CREATE FUNCTION peer.by_assignee(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT r.id, r.name FROM record_owners o, LATERAL (SELECT * FROM records WHERE id = o.record_id OFFSET 0) AS r
  WHERE o.user_id = value::uuid AND o.module = 'CONTACTS' AND NOT o.archived AND value::uuid = ANY (r.assignee_ids)
  ORDER BY o.created_at DESC, o.record_id DESC LIMIT 50
$$;

CREATE FUNCTION peer.by_city() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'CONTACTS' AND archived_at IS NULL AND city IS NOT NULL
  ORDER BY left(city, 500) COLLATE "pl-x-icu", id LIMIT 50
$$;

CREATE FUNCTION peer.by_change() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'CONTACTS' AND archived_at IS NULL
  ORDER BY updated_at DESC, id DESC LIMIT 50
$$;

CREATE FUNCTION peer.by_amount() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'DEALS' AND archived_at IS NULL AND amount IS NOT NULL
  ORDER BY amount DESC, id DESC LIMIT 50
$$;

CREATE FUNCTION peer.by_score() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT r.id, r.name FROM record_values v,
    LATERAL (SELECT * FROM records WHERE id = v.record_id AND archived_at IS NULL OFFSET 0) AS r
  WHERE v.module = 'DEALS' AND v.key = 'score' ORDER BY v.value DESC, v.record_id DESC LIMIT 50
$$;

CREATE FUNCTION peer.in_quarter(value text) RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'DEALS' AND archived_at IS NULL AND status_id = value::uuid
    AND closes_on BETWEEN '2025-04-01' AND '2025-06-30'
  ORDER BY closes_on, id LIMIT 50
$$;

CREATE FUNCTION peer.in_week() RETURNS SETOF peer.named LANGUAGE sql STABLE AS $$
  SELECT id, name FROM records WHERE module = 'AGENDA' AND archived_at IS NULL
    AND starts_at BETWEEN '2025-05-05T00:00:00Z' AND '2025-05-11T23:59:59Z'
  ORDER BY starts_at, id LIMIT 50
$$;

-- From the owners' index where little is in reach, and else from the deals themselves.
CREATE FUNCTION peer.deal_totals() RETURNS json LANGUAGE sql STABLE AS $$
  WITH deals AS (
    SELECT status_id, currency, amount FROM records
    WHERE module = 'DEALS' AND archived_at IS NULL AND (SELECT cardinality(peer_access.widest_reach()) > 20)
    UNION ALL
    SELECT r.status_id, r.currency, r.amount
    FROM (SELECT DISTINCT record_id FROM record_owners WHERE module = 'DEALS' AND NOT archived) AS o,
      LATERAL (SELECT * FROM records WHERE id = o.record_id OFFSET 0) AS r
    WHERE (SELECT cardinality(peer_access.widest_reach()) <= 20)),
  parts AS (SELECT status_id, currency, count(*), sum(amount) FROM deals GROUP BY 1, 2),
  totals AS (
    SELECT status_id AS key, sum(count) AS count,
      json_agg(json_build_object('currency', currency, 'value', sum::text) ORDER BY currency) AS sums
    FROM parts GROUP BY 1)
  SELECT json_agg(totals ORDER BY position)
  FROM totals JOIN statuses s ON s.organization_id = peer_access.organization_id() AND s.id = key
$$;
