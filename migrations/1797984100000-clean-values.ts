import { ForwardMigration } from './forward-migration';

/** What JavaScript's `trim` removes. */
const SPACE = String.raw`U&'\0009\000A\000B\000C\000D\0020\00A0\1680\2000\2001\2002\2003\2004\2005\2006\2007\2008\2009\200A\2028\2029\202F\205F\3000\FEFF'`;

const line = (value: string): string => `nullif(btrim(${value}, ${SPACE}), '')`;
const isBlank = (value: string): string => `btrim(${value}, ${SPACE}) = ''`;
const isUnclean = (value: string): string => `${value} IS DISTINCT FROM ${line(value)}`;

/** In the order that `search_text` has them in. No unique index covers any, and names were always trimmed. */
const LINES = ['email', 'phone', 'company_name', 'city', 'channel', 'job_title', 'location'];

/** Nobody has edited these records, so their `version` and `updated_at` stay. */
export class CleanValues1797984100000 extends ForwardMigration {
  protected readonly statements = String.raw`
    UPDATE records r SET (description, ${LINES.join(', ')}, custom, search_text) = (
      SELECT clean.*, fold_case(concat_ws(E'\n', r.name, clean.description, ${LINES.map((column) => `clean.${column}`).join(', ')},
        r.number, (SELECT string_agg(value, E'\n') FROM jsonb_each_text(clean.custom))))
      FROM (SELECT
        CASE WHEN NOT ${isBlank('r.description')} THEN r.description END AS description,
        ${LINES.map((column) => `${line(`r.${column}`)} AS ${column}`).join(', ')},
        jsonb_strip_nulls(r.custom || (
          SELECT coalesce(jsonb_object_agg(key, ${line('value')}), '{}')
          FROM jsonb_each_text(r.custom) WHERE ${isUnclean('value')})) AS custom
      ) AS clean)
    WHERE ${isBlank('r.description')} OR ${LINES.map((column) => isUnclean(`r.${column}`)).join(' OR ')}
      OR EXISTS (SELECT FROM jsonb_each_text(r.custom) WHERE ${isUnclean('value')});

    UPDATE roles SET description = ${line('description')} WHERE ${isUnclean('description')};
    UPDATE time_entries SET note = NULL WHERE ${isBlank('note')};
    UPDATE organizations SET footer = NULL WHERE ${isBlank('footer')};

    -- Not unique: accounts that share an address in different spellings must stay.
    CREATE INDEX users_mailbox
      ON users (organization_id, left(normalize(lower(split_part(email, '@', 1) COLLATE "und-x-icu")), 64));
  `;
}
