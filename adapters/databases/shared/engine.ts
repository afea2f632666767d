import { RowcastError } from '../../../packages/core/index.js';
import { quoteIdentifier } from './dialect.js';
import type { Dialect } from './query.js';
import type { Session } from './session.js';

export interface TableName {
  schema: string;
  name: string;
}

export interface Relation extends TableName {
  kind: 'table' | 'view';
  /** PostgreSQL's object id. */
  id?: number;
  /** The id of the table that this is a partition of. */
  parent?: number;
  /** Set where a plain `select` would also return the rows of tables that inherit from this one. */
  only?: boolean;
  /** Set where PostgreSQL's `lock table` works. */
  lockable?: boolean;
  /** Set where the rows live on another server. */
  foreign?: boolean;
  /** Why it cannot be read. */
  unreadable?: string;
  /** Why the snapshot does not cover it. */
  outsideSnapshot?: string;
}

export interface Catalog {
  database: string;
  dialect: Dialect;
  timeZone?: string;
  /** Its tables' files are named without a schema. */
  defaultSchema: string;
  /** All that exist. */
  schemas: string[];
  /** Those that are dumped unless the user names others. */
  usualSchemas: string[];
  relations: Relation[];
}

export interface TableColumn {
  name: string;
  type: string;
  generated: boolean;
}

export interface ReadMode {
  rowSecurity: boolean;
}

export interface Statement {
  sql: string;
  params?: unknown[];
}

/** What the server does not even list, since the user has no right to it. */
export interface Hidden {
  /** Those that may have more tables. */
  schemas: string[];
  /** Those that have more columns. */
  relations: Relation[];
}

/** What a dump needs to know of one kind of database. */
export interface Engine {
  /** Has at least the relations of `schemas`, or of the usual schemas. */
  catalog(session: Session, schemas: readonly string[] | undefined): Promise<Catalog>;
  /** For each relation, in order. */
  columns(session: Session, relations: readonly Relation[]): Promise<TableColumn[][]>;
  /** Sets the connection up for a long read, and adds to `session.undo`. */
  prepare?(session: Session): Promise<void>;
  /** Present where the catalogue shows a user only what they have a right to. */
  hidden?(session: Session, schemas: readonly string[], relations: readonly Relation[]): Promise<Hidden>;
  /** The relations that a statement reads, where `begin` needs them by name. Call it outside a transaction. */
  sources?(session: Session, statement: Statement, mode: ReadMode): Promise<Relation[]>;
  /**
   * Starts the read-only transaction, and keeps `relations`, and what `statements` read, from being altered until it ends.
   * Gives the names of those that were replaced before they could be locked.
   */
  begin(
    session: Session,
    relations: readonly Relation[],
    mode: ReadMode,
    statements: readonly Statement[],
  ): Promise<string[]>;
  /** Goes around the reading of each table or query. */
  reading?: {
    start(session: Session): Promise<void>;
    /** The names of the relations that were read, yet are no longer those of the snapshot. */
    replaced(session: Session): Promise<string[]>;
    end(session: Session): Promise<void>;
  };
  /** Present where other connections can read the same snapshot. */
  sharing?: SnapshotSharing;
}

export const SNAPSHOT_ID = /^[\dA-F-]+$/;

export interface SnapshotSharing {
  /** Gives the id of the session's snapshot. */
  share(session: Session): Promise<string>;
  join(session: Session, id: string, mode: ReadMode): Promise<void>;
  /** Whether a session that joined gave up on a lock, so that only the snapshot's holder can read the table. */
  isLockedOut(error: unknown): boolean;
}

export function qualifiedName(dialect: Dialect, { schema, name }: TableName): string {
  return `${quoteIdentifier(dialect, schema)}.${quoteIdentifier(dialect, name)}`;
}

export function keyOf({ schema, name }: TableName): string {
  return `${schema}\0${name}`;
}

/** Any read takes a lock that lasts as long as the transaction. */
export async function touch(session: Session, relations: readonly Relation[]): Promise<void> {
  for (const relation of relations) {
    await session.rows(`select 1 from ${qualifiedName(session.dialect, relation)} limit 0`);
  }
}

export function replacedError(names: readonly string[]): RowcastError {
  const message = `${names.join(', ')} was reloaded or swapped after the snapshot, so its rows of that moment cannot be read. Run the dump again.`;
  return new RowcastError('SOURCE_FAILED', message);
}

/** Sorts rows of `[key, ...]` by their relation. */
export function columnsByKey(keys: readonly string[], found: Iterable<[string, TableColumn]>): TableColumn[][] {
  const lists = new Map(keys.map((key): [string, TableColumn[]] => [key, []]));
  for (const [key, column] of found) lists.get(key)?.push(column);
  return [...lists.values()];
}
