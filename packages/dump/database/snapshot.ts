import {
  type Catalog,
  type Engine,
  keyOf,
  type ReadMode,
  type Relation,
  type Session,
  type TableColumn,
  touch,
} from '../../../adapters/databases/shared/index.js';
import { type Database, type OpenSession, openSession } from './pool.js';

const MOST_TRIES = 10;

/** One moment of a database, for as long as its session stays open. */
export interface Snapshot extends OpenSession {
  takenAt: Date;
  catalog: Catalog;
  columns(relations: readonly Relation[]): Promise<TableColumn[][]>;
}

export interface SnapshotRequest extends ReadMode {
  schemas: readonly string[] | undefined;
  /** What will be read, and so must not be altered meanwhile. */
  choose(catalog: Catalog): Relation[];
}

async function take(engine: Engine, session: Session, request: SnapshotRequest): Promise<Snapshot> {
  const look = async (): Promise<Relation[]> => request.choose(await engine.catalog(session, request.schemas));
  await engine.prepare?.(session);
  let locked = await look();
  for (let tries = 1; ; tries++) {
    try {
      await engine.begin(session, locked, request);
      break;
    } catch (error) {
      // A table may have been dropped or renamed since it was listed.
      const before = locked;
      const looking = session.execute('rollback').then(look);
      locked = await looking.catch(() => before);
      const remaining = new Set(locked.map(keyOf));
      if (tries === MOST_TRIES || before.every((relation) => remaining.has(keyOf(relation)))) throw error;
    }
  }
  const takenAt = new Date();
  const catalog = await engine.catalog(session, request.schemas);
  const known = new Set(locked.map(keyOf));
  const created = request.choose(catalog).filter((relation) => !known.has(keyOf(relation)));
  await touch(session, created);
  return { session, engine, takenAt, catalog, columns: (relations) => engine.columns(session, relations) };
}

export async function withSnapshot<T>(
  database: Database,
  request: SnapshotRequest,
  signal: AbortSignal,
  body: (snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  const { session, engine, close } = await openSession(database, signal);
  try {
    return await body(await take(engine, session, request));
  } finally {
    await close();
  }
}
