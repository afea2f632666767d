import {
  type Catalog,
  keyOf,
  type ReadMode,
  type Relation,
  replacedError,
  type Statement,
  touch,
} from '../../../adapters/databases/shared/index.js';
import { type Database, type OpenSession, openSession } from './pool.js';

const MOST_TRIES = 10;

/** One moment of a database, for as long as its session stays open. */
export interface Snapshot extends OpenSession {
  takenAt: Date;
  catalog: Catalog;
}

/** What a run will read, and so must not be altered meanwhile. */
export interface Reads {
  relations: Relation[];
  /** Those that may read more than `relations`. */
  statements: Statement[];
}

export interface SnapshotRequest extends ReadMode {
  schemas: readonly string[] | undefined;
  choose(catalog: Catalog): Reads;
}

async function findReads({ engine, session }: OpenSession, request: SnapshotRequest): Promise<Reads> {
  const { relations, statements } = request.choose(await engine.catalog(session, request.schemas));
  for (const statement of statements) relations.push(...((await engine.sources?.(session, statement, request)) ?? []));
  return { relations: [...new Map(relations.map((relation) => [keyOf(relation), relation])).values()], statements };
}

function missingFrom(known: readonly Relation[], relations: readonly Relation[]): Relation[] {
  const keys = new Set(known.map(keyOf));
  return relations.filter((relation) => !keys.has(keyOf(relation)));
}

async function take(opened: OpenSession, request: SnapshotRequest): Promise<Snapshot> {
  const { engine, session } = opened;
  const lookAgain = (): Promise<Reads> => session.execute('rollback').then(() => findReads(opened, request));
  await engine.prepare?.(session);
  let reads = await findReads(opened, request);
  for (let tries = 1; ; tries++) {
    const { relations: locked, statements } = reads;
    let replaced: string[];
    try {
      replaced = await engine.begin(session, locked, request, statements);
    } catch (error) {
      // A table may have been dropped or renamed since it was listed.
      reads = await lookAgain().catch(() => reads);
      if (tries === MOST_TRIES || missingFrom(reads.relations, locked).length === 0) throw error;
      continue;
    }
    const takenAt = new Date();
    const catalog = await engine.catalog(session, request.schemas);
    const created = missingFrom(locked, request.choose(catalog).relations);
    if (replaced.length + created.length > 0 && tries < MOST_TRIES) {
      reads = await lookAgain();
      continue;
    }
    // A database that makes new tables all the time must still get its dump.
    await touch(session, created);
    if (created.length > 0) replaced = (await engine.reading?.replaced(session)) ?? replaced;
    if (replaced.length > 0) throw replacedError(replaced);
    return { session, engine, takenAt, catalog };
  }
}

export async function withSnapshot<T>(
  database: Database,
  request: SnapshotRequest,
  signal: AbortSignal,
  body: (snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  const { session, engine, close } = await openSession(database, signal);
  try {
    return await body(await take({ engine, session }, request));
  } finally {
    await close();
  }
}
