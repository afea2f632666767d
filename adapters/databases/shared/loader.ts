import { causesOf, messageOf, RowcastError, type WarningCode } from '../../../packages/core/index.js';
import { quoteIdentifier } from './dialect.js';
import { qualifiedName, type Relation, type TableColumn } from './engine.js';
import { Session } from './session.js';

/** A row's fields as plain CSV spells them. */
export type Fields = (string | null)[];

/** An existing table, and the rows that it is to get. */
export interface LoadTable extends Relation {
  label: string;
  /** Those that get values, in the order of the fields. */
  columns: TableColumn[];
  /** `consume` gives the number of rows that it has loaded. */
  readRows(consume: (batches: AsyncIterable<Fields[]>) => Promise<number>): Promise<void>;
  /** The same rows as plain CSV with a header line. */
  readCsv(consume: (chunks: AsyncIterable<Uint8Array>) => Promise<number>): Promise<void>;
}

export interface Load {
  session: Session;
  tables: readonly LoadTable[];
  /** That of the session that wrote the files. */
  timeZone?: string;
  /** Throws if one of these tables, which have rows, may not be emptied. */
  allowEmptying(tables: readonly LoadTable[]): void;
  warn(code: WarningCode, message: string): void;
  /** What a failure leaves changed in spite of the transaction, in whole sentences. */
  readonly leftovers: Set<string>;
}

/** What a restore needs to know of one kind of database. */
export interface Loader {
  /** The columns that refuse a row without a value for them. */
  requiredColumns(session: Session, table: Relation): Promise<string[]>;
  /** Loads all tables and commits. After a failure the caller rolls back, and runs `session.undo`. */
  load(load: Load): Promise<void>;
}

export interface ForeignKey {
  name: string;
  child: { name: string };
  parent: { name: string };
  /** Each column of the child, with the parent's. */
  pairs: [string, string][];
}

/** Tells a database's refusal as `what: its reason`. */
export function refusal(what: string, error: unknown): unknown {
  if (error instanceof RowcastError && (error.code !== 'QUERY_FAILED' || !error.cause)) return error;
  const cause = error instanceof RowcastError ? error.cause : error;
  const [{ detail, where } = {}] = causesOf(cause);
  const more = [detail, where].filter((text) => typeof text === 'string').join(' ');
  return new RowcastError('QUERY_FAILED', `${what}: ${messageOf(cause)}${more && ` (${more})`}`, { cause });
}

export async function run(session: Session, what: string, sql: string): Promise<void> {
  await session.execute(sql).catch((error: unknown) => {
    throw refusal(what, error);
  });
}

/** The same connection, for statements that must be seen through even if the restore is cancelled. */
export function uncancellable({ reader, client }: Session): Session {
  return new Session(reader, client, new AbortController().signal);
}

export async function commit({ session, leftovers }: Load): Promise<void> {
  session.signal.throwIfAborted();
  const doubt = 'If the connection was lost, the commit may have taken effect.';
  leftovers.add(doubt);
  await run(uncancellable(session), 'The commit failed', 'commit');
  leftovers.delete(doubt);
}

/** The tables that have rows, if they may be emptied. */
export async function tablesToEmpty({ session, tables, allowEmptying }: Load): Promise<LoadTable[]> {
  const filled: LoadTable[] = [];
  for (const table of tables) {
    const sql = `select 1 from ${table.only ? 'only ' : ''}${qualifiedName(session.dialect, table)} limit 1`;
    if ((await session.rows(sql)).length > 0) filled.push(table);
  }
  allowEmptying(filled);
  return filled;
}

export function columnList(session: Session, table: LoadTable): string {
  return table.columns.map(({ name }) => quoteIdentifier(session.dialect, name)).join(', ');
}

/** A delete trigger could change any other table. */
export function refuseDeleteTrigger(trigger: string, table: LoadTable): never {
  const message = `Emptying ${table.label} would run its trigger ${trigger}, which this role may not turn off. Use a role that may, or empty the table yourself.`;
  throw new RowcastError('TABLE_NOT_EMPTY', message);
}

export function warnOfTrigger(load: Load, trigger: string, table: LoadTable, remedy: string): void {
  const message = `This role may not turn off the trigger ${trigger} of ${table.label}, so it ran and may have changed rows. ${remedy}`;
  load.warn('RESTORE_LIMITED', message);
}

export function brokenKey(child: string, parent: string, example: string): RowcastError {
  const message = `A foreign key would be broken: ${child} refers to a row that ${parent} lacks (${example}). Restore both tables from a run that has all their rows.`;
  return new RowcastError('QUERY_FAILED', message);
}

/** Checks a key that the database has not enforced. `child` and `parent` are its tables in SQL, known as `c` and `p`. */
export async function checkForeignKey(
  session: Session,
  key: ForeignKey,
  [child, c]: readonly [sql: string, alias: string],
  [parent, p]: readonly [sql: string, alias: string],
): Promise<void> {
  const quote = (name: string): string => quoteIdentifier(session.dialect, name);
  const own = key.pairs.map(([name]) => `${c}.${quote(name)}`);
  const matches = key.pairs.map(([, name], index) => `${p}.${quote(name)} = ${own[index]}`);
  const [orphan] = await session.rows(
    `select ${own.join(', ')} from ${child} ${c} where ${own.map((column) => `${column} is not null`).join(' and ')}
    and not exists (select 1 from ${parent} ${p} where ${matches.join(' and ')}) limit 1`,
  );
  if (!orphan) return;
  const example = key.pairs.map(([name], index) => `${name} = ${orphan[index]}`).join(', ');
  throw brokenKey(key.child.name, key.parent.name, example);
}
