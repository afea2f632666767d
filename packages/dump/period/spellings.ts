import { type Dialect, quoteIdentifier, type Session } from '../../../adapters/databases/shared/index.js';
import { localTime } from './period.js';
import type { ColumnName, Token } from './sql-tokens.js';

/** How a column holds a time. `clock` is the wall time of the job's zone. */
export type Spelling = 'clock' | 'isoClock' | 'isoUtc' | 'instant' | 'seconds' | 'milliseconds' | 'julian';

const JULIAN_1970 = 2440587.5;

export function spell(time: number, timeZone: string, spelling: Spelling, dialect: Dialect): string | number {
  if (spelling === 'milliseconds') return time;
  if (spelling === 'seconds' || spelling === 'instant') return time / 1000;
  if (spelling === 'julian') return time / 86_400_000 + JULIAN_1970;
  const { clock, offset } = localTime(time, spelling === 'isoUtc' ? 'UTC' : timeZone);
  const text = spelling === 'clock' ? clock.replace('T', ' ') : clock;
  // PostgreSQL reads this as the type that it meets: a date takes the day, a timestamp the clock, a timestamptz all.
  if (dialect === 'postgres') return text + offset;
  // SQLite compares text. Without its zeros, a bound sorts before the same time at any precision, and a bare date too.
  return dialect === 'sqlite' ? text.replace(/[T ]00:00:00$|:00$/, '') : text;
}

/** A column that a statement may mean. */
interface Candidate {
  table: string;
  name: string;
  spelling(): Promise<Spelling | undefined>;
}

async function mysqlColumns(session: Session, words: string[]): Promise<Candidate[]> {
  const rows = await session.rows(
    `select convert(table_name using utf8mb4), convert(column_name using utf8mb4), convert(data_type using utf8mb4)
    from information_schema.columns where (table_schema = database() or lower(table_schema) in (?))
    and lower(table_name) in (?) and data_type in ('date', 'datetime', 'timestamp')`,
    [words, words],
  );
  return rows.map(([table, name, type]) => ({
    table,
    name,
    spelling: async () => (type === 'timestamp' ? 'instant' : 'clock'),
  }));
}

/** SQLite has no type for times, so one of the column's values must tell. */
async function storedSpelling(session: Session, table: string, name: string): Promise<Spelling | undefined> {
  const [column, from] = [name, table].map((identifier) => quoteIdentifier('sqlite', identifier));
  const [[value] = []] = await session.rows(
    `select cast(${column} as text) from ${from} where ${column} not in ('', 0) limit 1`,
  );
  if (value === undefined) return undefined;
  if (/^\d{4}-\d\d-\d\dT/.test(value)) return /(?:Z|\+00:?00)$/.test(value) ? 'isoUtc' : 'isoClock';
  if (Number.isNaN(Number(value))) return 'clock';
  return Number(value) > 1e11 ? 'milliseconds' : Number(value) > 1e7 ? 'seconds' : 'julian';
}

async function sqliteColumns(session: Session, words: string[]): Promise<Candidate[]> {
  const rows = await session.rows(
    `select t.name, c.name from sqlite_master t, pragma_table_xinfo(t.name) c
    where t.type in ('table', 'view') and lower(t.name) in (select value from json_each(?))`,
    [JSON.stringify(words)],
  );
  return rows.map(([table, name]) => ({ table, name, spelling: () => storedSpelling(session, table, name) }));
}

/** Gives the spelling for a bound that meets a column, or an expression. It gives none where that is in doubt. */
export async function spellingFinder(
  session: Session,
  tokens: readonly Token[],
): Promise<(column: ColumnName | undefined) => Promise<Spelling | undefined>> {
  if (session.dialect === 'postgres') return async () => 'clock';
  const words = [...new Set(tokens.flatMap(({ name }) => name ?? []))];
  const all = await (session.dialect === 'mysql' ? mysqlColumns : sqliteColumns)(session, words);
  const isCalled = (table: string, owner: string): boolean =>
    table === owner ||
    tokens.some(
      ({ name }, at) => name === table && tokens[at + (tokens[at + 1]?.name === 'as' ? 2 : 1)]?.name === owner,
    );

  return async (column) => {
    const named = all.filter(({ name }) => name.toLowerCase() === column?.name);
    const owned = named.filter(({ table }) => column?.owner && isCalled(table.toLowerCase(), column.owner));
    // What MySQL computes from a TIMESTAMP is in the session's zone, which need not be the job's.
    const mentioned = session.dialect === 'mysql' ? all.filter(({ name }) => words.includes(name.toLowerCase())) : [];
    const found = new Set<Spelling | undefined>();
    for (const candidate of [owned, named, mentioned].find((list) => list.length > 0) ?? [])
      found.add(await candidate.spelling());
    found.delete(undefined);
    if (found.size > 1 || (named.length === 0 && found.has('instant'))) return undefined;
    return [...found][0] ?? 'clock';
  };
}
