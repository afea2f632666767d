import { type Dialect, quoteIdentifier, type Session } from '../../../adapters/databases/shared/index.js';
import { localTime, type Period } from './period.js';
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
  /** Whether its declared type is one of dates or times. */
  isTime: boolean;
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
    isTime: true,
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
    `select t.name, c.name, c.type from sqlite_master t, pragma_table_xinfo(t.name) c
    where t.type in ('table', 'view') and lower(t.name) in (select value from json_each(?))`,
    [JSON.stringify(words)],
  );
  return rows.map(([table, name, type]) => {
    let sampled: Promise<Spelling | undefined> | undefined;
    const spelling = (): Promise<Spelling | undefined> => (sampled ??= storedSpelling(session, table, name));
    return { table, name, isTime: /date|time/i.test(type), spelling };
  });
}

/** Whether the database's functions show an instant as the job's clocks do, at both bounds. SQLite's show UTC. */
async function sharesClock(session: Session, { start, end, timeZone }: Period): Promise<boolean> {
  const times = [start, end].map(Date.parse);
  const seconds = times.map((time) => time / 1000);
  const [shown] = await session.rows(
    session.dialect === 'mysql'
      ? 'select from_unixtime(?), from_unixtime(?)'
      : "select datetime(?, 'unixepoch'), datetime(?, 'unixepoch')",
    seconds,
  );
  return times.every((time, index) => shown[index].startsWith(localTime(time, timeZone).clock.replace('T', ' ')));
}

/** Gives the spelling for a bound that meets a column, or an expression. It gives none where that is in doubt. */
export async function spellingFinder(
  session: Session,
  tokens: readonly Token[],
  period: Period,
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
    const mentioned = all.filter(({ name, isTime }) => isTime && words.includes(name.toLowerCase()));
    const found = new Set<Spelling>();
    for (const candidate of [owned, named, mentioned].find((list) => list.length > 0) ?? []) {
      const spelling = await candidate.spelling();
      if (spelling) found.add(spelling);
    }
    if (named.length > 0) return found.size > 1 ? undefined : ([...found][0] ?? 'clock');
    // An alias may stand for any of the statement's times, and a function shows an instant in the database's zone.
    const others = [...found].filter((spelling) => spelling !== 'clock' && spelling !== 'isoClock');
    if (column && session.dialect === 'sqlite' && others.length > 0) return undefined;
    return others.length === 0 || (await sharesClock(session, period)) ? 'clock' : undefined;
  };
}
