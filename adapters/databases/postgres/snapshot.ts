import { codesOf, messageOf, RowcastError } from '../../../packages/core/index.js';
import { qualifiedName, type ReadMode, type Relation, type Session, type Statement } from '../shared/index.js';

export const LOCK_NOT_AVAILABLE = '55P03';
const DEADLOCK = '40P01';
const NO_PRIVILEGE = '42501';

export const LOCKED = `select relation from pg_catalog.pg_locks where locktype = 'relation' and pid = pg_catalog.pg_backend_pid()`;

/** The catalogue's tables show the snapshot's moment, while its functions, like the planner, go by the present. */
const REPLACED = `
  select present.identity
  from (${LOCKED}) l
  cross join pg_catalog.pg_identify_object('pg_catalog.pg_class'::regclass, l.relation, 0) present
  left join pg_catalog.pg_class c on c.oid = l.relation
  left join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where present.type in ('table', 'view', 'materialized view') and present.schema !~ '^pg_' and (
    c.oid is null
    or present.identity <> pg_catalog.format('%I.%I', n.nspname, c.relname)
    or c.relfilenode <> pg_catalog.pg_relation_filenode(l.relation))`;

/** PostgreSQL 17 added this setting. */
const NO_TRANSACTION_TIMEOUT = `select pg_catalog.set_config(name, '0', true)
  from pg_catalog.pg_settings where name = 'transaction_timeout'`;

/** None of these statements takes the snapshot. All of it ends with the transaction. */
function opening(mode: ReadMode, lockTimeout: string, isolation = 'repeatable read'): string {
  return `begin isolation level ${isolation} read only;
    set local statement_timeout = 0;
    set local idle_in_transaction_session_timeout = 0;
    set local synchronize_seqscans = off;
    set local row_security = ${mode.rowSecurity ? 'on' : 'off'};
    set local lock_timeout = '${lockTimeout}'`;
}

const isLockFailure = (error: unknown): boolean =>
  codesOf(error).some((code) => code === LOCK_NOT_AVAILABLE || code === DEADLOCK);

/** A wait for a lock is cut into short tries, which lets a migration through and leaves nothing waiting if we give up. */
async function inShortTries<T>(session: Session, attempt: (lockTimeout: string) => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt('500ms');
    } catch (error) {
      if (!isLockFailure(error)) throw error;
      await session.execute('rollback');
    }
  }
}

/** Plans a statement, and runs `question` while the locks of the plan are held. */
export function askAfterPlanning(
  session: Session,
  { sql, params }: Statement,
  mode: ReadMode,
  question: string,
): Promise<string[][]> {
  return inShortTries(session, async (lockTimeout) => {
    await session.execute(opening(mode, lockTimeout, 'read committed'));
    const answer = await session.rows(`explain (costs off) ${sql}`, params).then(
      () => session.rows(question),
      (error: unknown) => {
        if (isLockFailure(error)) throw error;
        // Some statements have no plan. One that is wrong is reported when it runs.
        return [];
      },
    );
    await session.execute('rollback');
    return answer;
  });
}

/** The relations that the session has locked, and that were emptied, rewritten or swapped after its snapshot. */
export async function replacedRelations(session: Session): Promise<string[]> {
  return (await session.rows(REPLACED)).flat();
}

function nameOf(relation: Relation): string {
  return `${relation.only ? 'only ' : ''}${qualifiedName('postgres', relation)}`;
}

function lockAndOpen(
  session: Session,
  early: readonly Relation[],
  late: readonly Relation[],
  mode: ReadMode,
): Promise<void> {
  const statements = [
    early.length > 0 ? `lock table ${early.map(nameOf).join(', ')} in access share mode` : '',
    // Unlike a query, this needs no right to the relation, and locks no index.
    ...late.map((relation) => `prepare rowcast_lock as select from ${nameOf(relation)}; deallocate rowcast_lock`),
    'set local lock_timeout = 0',
    NO_TRANSACTION_TIMEOUT,
  ];
  return inShortTries(session, (lockTimeout) => session.execute([opening(mode, lockTimeout), ...statements].join(';')));
}

/**
 * A table that is truncated or swapped between the snapshot and its lock would look empty. Only `lock table` can come
 * before the snapshot, so what that refuses is locked after it, and checked.
 */
export async function begin(session: Session, relations: readonly Relation[], mode: ReadMode): Promise<string[]> {
  const open = (isEarly: (relation: Relation) => boolean | undefined): Promise<void> =>
    lockAndOpen(
      session,
      relations.filter(isEarly),
      relations.filter((relation) => !isEarly(relation)),
      mode,
    );
  await open(({ lockable }) => lockable).catch(async (error: unknown) => {
    // A view can be locked only if its owner may read the whole of each table below it.
    if (!codesOf(error).includes(NO_PRIVILEGE)) throw error;
    await session.execute('rollback');
    await open(({ lockable, kind }) => lockable && kind === 'table');
  });
  return replacedRelations(session);
}

/** `session.rows` would put a savepoint around this, under which no snapshot can be exported. */
export async function exportSnapshot(session: Session): Promise<string> {
  await session.execute(`select pg_catalog.set_config('rowcast.snapshot', pg_catalog.pg_export_snapshot(), true)`);
  return (await session.rows(`select pg_catalog.current_setting('rowcast.snapshot')`))[0][0];
}

/**
 * A statement such as `alter table` waits for the snapshot's holder, and we would wait behind it while the holder waits
 * for us: a deadlock that the server cannot see. So this transaction gives up on a lock, with `LOCK_NOT_AVAILABLE`.
 */
export async function joinSnapshot(session: Session, id: string, mode: ReadMode): Promise<void> {
  try {
    await session.execute(`${opening(mode, '1s')}; set transaction snapshot '${id}'; ${NO_TRANSACTION_TIMEOUT}`);
  } catch (error) {
    session.signal.throwIfAborted();
    // Without its cause: the server's code for this says "bad input", yet a new run has a new snapshot.
    const reason = messageOf((error as Error).cause);
    throw new RowcastError('CONNECTION_FAILED', `The snapshot's holder has gone, or is on another server: ${reason}`);
  }
}
