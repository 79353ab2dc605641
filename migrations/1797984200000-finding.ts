import { ForwardMigration } from './forward-migration';

/** Reported while the migration runs, since each of these steps takes a while at a million records. */
const step = (what: string): string =>
  `DO $$ BEGIN IF EXISTS (SELECT FROM records) THEN RAISE NOTICE USING MESSAGE = '${what}', HINT = 'progress'; END IF; END $$;`;

const sortIndex = (column: string, name = column, key = column): string =>
  `CREATE INDEX records_${name} ON records (organization_id, module, ${key}, id) WHERE ${column} IS NOT NULL;`;

const SORTED = ['amount', 'budget', 'salary', 'starts_at', 'starts_on', 'due_on', 'closes_on', 'valid_until'];

export class Finding1797984200000 extends ForwardMigration {
  protected readonly statements = String.raw`
    SET LOCAL maintenance_work_mem = '256MB';
    SET LOCAL work_mem = '64MB';

    ALTER TABLE organizations ADD language text NOT NULL DEFAULT 'en', ADD time_zone text;

    ALTER TABLE statuses ADD position integer NOT NULL DEFAULT 0;
    UPDATE statuses s SET position = (
      SELECT count(*) FROM statuses earlier
      WHERE earlier.organization_id = s.organization_id AND earlier.module = s.module AND earlier.id < s.id);

    -- Text without case, accents, or a choice of apostrophe. It treats each character by itself, so whatever
    -- a text contains, its fold contains the fold of.
    CREATE FUNCTION search_fold(text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN translate(
      regexp_replace(upper(lower(normalize($1, NFD) COLLATE "und-x-icu")) COLLATE "C", '[\u0300-\u036f]+', '', 'g'),
      U&'\0141\00D8\0110\00D0\2019\2018\02BC\0060\00B4\2032', 'LODD' || repeat(chr(39), 6)) COLLATE "default";

    CREATE FUNCTION custom_text(jsonb) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
    RETURN (SELECT string_agg(value #>> '{}', E'\n') FROM jsonb_each($1) WHERE jsonb_typeof(value) = 'string');

    -- Each byte beyond ASCII becomes three digits, so trigrams are the same in every locale, and keep their prefixes.
    CREATE FUNCTION search_ascii(text) RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
    RETURN replace(encode(convert_to(lower($1 COLLATE "C"), 'UTF8'), 'escape'), '\', '');

    -- The trigrams of a text, each behind the random end of its organization's id. So no search reads the entries of
    -- a neighbour, and two letters can be looked up as a prefix. Its cost keeps the planner from ever computing it.
    CREATE FUNCTION search_keys(uuid, text) RETURNS tsvector LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 100000
    RETURN (
      SELECT array_to_tsvector(string_to_array(tag || array_to_string(show_trgm(search_ascii($2)), ',' || tag), ','))
      FROM right($1::text, 6) AS tag);

    -- Some of the keys that any text which contains each of these words must have. It is not marked as fit for
    -- parallel workers: the cost above would call for them, and they take longer to start than a search does.
    CREATE FUNCTION search_query(uuid, text) RETURNS tsquery LANGUAGE sql IMMUTABLE
    RETURN (
      SELECT coalesce(
        string_agg(right($1::text, 6) || gram, ' & ') FILTER (WHERE length(gram) = 3),
        string_agg(right($1::text, 6) || gram || ':*', ' & '),
        right($1::text, 6) || ':*')::tsquery
      FROM (
        SELECT DISTINCT substr(run[1], start, 3) AS gram
        FROM regexp_matches(search_ascii(search_fold(left($2, 40))), '[a-z0-9]{2,}', 'g') AS run,
          generate_series(1, greatest(length(run[1]) - 2, 1)) AS start) AS grams);

    ${step('Folding the text of every record')}
    DROP INDEX records_search;
    ALTER TABLE records ALTER search_text TYPE text USING search_fold(concat_ws(E'\n',
      name, description, email, phone, company_name, city, channel, job_title, location, number,
      custom_text(custom), regexp_replace(phone COLLATE "C", '[^0-9]+', '', 'g')));

    ${step('Indexing the text of every record')}
    CREATE INDEX records_search ON records USING gin (search_keys(organization_id, search_text));
    ALTER INDEX records_search ALTER 1 SET STATISTICS 0;

    ${step('Indexing amounts, dates, cities, addresses and Polish order')}
    ${SORTED.map((column) => sortIndex(column)).join('\n')}
    -- A whole line of text may be too large for an entry of an index.
    ${sortIndex('city', 'city', 'left(city, 500)')}
    ${sortIndex('city', 'city_pl', 'left(city, 500) COLLATE "pl-x-icu"')}
    CREATE INDEX records_name_pl ON records (organization_id, module, name COLLATE "pl-x-icu", id);
    CREATE INDEX records_email ON records (organization_id, left(lower(email) COLLATE "C", 500)) WHERE email IS NOT NULL;

    ${step('Indexing custom numbers and dates')}
    CREATE TABLE record_values (
      organization_id uuid NOT NULL,
      record_id uuid NOT NULL,
      module text NOT NULL,
      key text COLLATE "C" NOT NULL,
      value numeric NOT NULL
    );
    INSERT INTO record_values
    SELECT r.organization_id, r.id, r.module, c.key,
      CASE jsonb_typeof(c.value) WHEN 'number' THEN c.value::numeric ELSE replace(c.value #>> '{}', '-', '')::numeric END
    FROM records r, jsonb_each(r.custom) c
    WHERE jsonb_typeof(c.value) = 'number' OR c.value #>> '{}' ~ '^[0-9]{4}-[0-9]{2}-[0-9]{2}$';
    ALTER TABLE record_values ADD PRIMARY KEY (organization_id, record_id, key),
      ADD CONSTRAINT record_values_record_id_fkey FOREIGN KEY (organization_id, record_id)
        REFERENCES records ON DELETE CASCADE;
    CREATE INDEX record_values_order ON record_values (organization_id, module, key, value, record_id);

    ${step('Adding up the records of each set of owners')}
    CREATE TABLE record_sums (
      organization_id uuid NOT NULL,
      group_key uuid NOT NULL,
      written_by uuid NOT NULL,
      created_by_id uuid NOT NULL,
      status_id uuid,
      records integer NOT NULL,
      amounts integer NOT NULL,
      archived boolean NOT NULL,
      module text NOT NULL,
      currency text,
      amount numeric NOT NULL,
      assignee_ids uuid[] NOT NULL
    );
    INSERT INTO record_sums
    SELECT organization_id, md5(row(created_by_id, assignee_ids, archived, status_id, currency)::text)::uuid, organization_id,
      created_by_id, status_id, count(*), count(amount), archived, module, currency, coalesce(sum(amount), 0), assignee_ids
    FROM (
      SELECT organization_id, module, created_by_id, assignee_ids, archived_at IS NOT NULL AS archived, status_id, currency,
        coalesce(amount, budget, salary) AS amount
      FROM records) AS r
    GROUP BY organization_id, module, created_by_id, assignee_ids, archived, status_id, currency;
    ALTER TABLE record_sums ADD PRIMARY KEY (organization_id, module, group_key, written_by);

    ANALYZE records, record_values, record_sums;
  `;
}
