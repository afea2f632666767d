import { codesOf, messageOf, RowcastError } from '../../../packages/core/index.js';
import {
  columnsByKey,
  type Engine,
  qualifiedName,
  type ReadMode,
  type Relation,
  type Session,
  touch,
} from '../shared/index.js';

const LOCK_NOT_AVAILABLE = '55P03';
const DEADLOCK = '40P01';

const SCHEMAS = `select nspname from pg_catalog.pg_namespace where nspname !~ '^pg_' and nspname <> 'information_schema'`;

const RELATIONS = `
  select n.nspname, c.relname, c.oid::text, c.relkind::text, i.inhparent::text, c.relispopulated::text,
    pg_catalog.has_table_privilege(c.oid, 'select')::text
  from pg_catalog.pg_class c
  join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  left join pg_catalog.pg_inherits i on c.relispartition and i.inhrelid = c.oid
  where c.relkind in ('r', 'p', 'f', 'v', 'm') and n.nspname in (${SCHEMAS})`;

const COLUMNS = `
  select attrelid::text, attname, pg_catalog.format_type(atttypid, atttypmod), attgenerated::text
  from pg_catalog.pg_attribute
  where attrelid = any($1::oid[]) and attnum > 0 and not attisdropped
  order by attnum`;

/** None of these statements takes the snapshot. All of it ends with the transaction. */
function opening(mode: ReadMode, lockTimeout: string): string {
  return `begin isolation level repeatable read read only;
    set local statement_timeout = 0;
    set local idle_in_transaction_session_timeout = 0;
    set local synchronize_seqscans = off;
    set local row_security = ${mode.rowSecurity ? 'on' : 'off'};
    set local lock_timeout = '${lockTimeout}'`;
}

/** PostgreSQL 17 added this setting. */
const NO_TRANSACTION_TIMEOUT = `select pg_catalog.set_config(name, '0', true)
  from pg_catalog.pg_settings where name = 'transaction_timeout'`;

function toRelation([schema, name, id, kind, parent, populated, readable]: string[]): Relation {
  return {
    schema,
    name,
    id: Number(id),
    kind: kind === 'v' || kind === 'm' ? 'view' : 'table',
    parent: parent ? Number(parent) : undefined,
    only: kind === 'r' || kind === 'f',
    lockable: (kind === 'r' || kind === 'p') && readable === 'true',
    foreign: kind === 'f',
    unreadable: populated === 'true' ? undefined : 'it is a materialized view that has not been populated',
    outsideSnapshot: kind === 'f' ? 'is a foreign table' : undefined,
  };
}

export const engine: Engine = {
  async catalog(session) {
    const [[database, defaultSchema, timeZone]] = await session.rows(
      `select current_database(), coalesce(current_schema(), 'public'), current_setting('TimeZone')`,
    );
    const schemas = (await session.rows(SCHEMAS)).flat();
    const relations = (await session.rows(RELATIONS)).map(toRelation);
    return { database, timeZone, defaultSchema, schemas, usualSchemas: schemas, relations };
  },

  async columns(session, relations) {
    const ids = relations.map((relation) => String(relation.id));
    const rows = await session.rows(COLUMNS, [`{${ids.join(',')}}`]);
    return columnsByKey(
      ids,
      rows.map(([id, name, type, generated]) => [id, { name, type, generated: generated !== '' }]),
    );
  },

  /**
   * Locks come before the snapshot, since a table that is truncated or rewritten in between would look empty. A wait
   * for a lock is cut into short tries, which lets a migration through and leaves nothing waiting if we give up.
   */
  async begin(session, relations, mode) {
    const names = relations
      .filter((relation) => relation.lockable)
      .map((relation) => `${relation.only ? 'only ' : ''}${qualifiedName('postgres', relation)}`);
    const lock = names.length > 0 ? `lock table ${names.join(', ')} in access share mode` : '';
    for (;;) {
      try {
        await session.execute(
          `${opening(mode, '500ms')}; ${lock}; set local lock_timeout = 0; ${NO_TRANSACTION_TIMEOUT}`,
        );
        break;
      } catch (error) {
        if (!codesOf(error).some((code) => code === LOCK_NOT_AVAILABLE || code === DEADLOCK)) throw error;
        await session.execute('rollback');
      }
    }
    await touch(
      session,
      relations.filter((relation) => !relation.lockable),
    );
  },

  sharing: {
    share: exportSnapshot,
    join: joinSnapshot,
    isLockedOut: (error) => codesOf(error).includes(LOCK_NOT_AVAILABLE),
  },
};

/** `session.rows` would put a savepoint around this, under which no snapshot can be exported. */
async function exportSnapshot(session: Session): Promise<string> {
  await session.execute(`select pg_catalog.set_config('rowcast.snapshot', pg_catalog.pg_export_snapshot(), true)`);
  return (await session.rows(`select pg_catalog.current_setting('rowcast.snapshot')`))[0][0];
}

/**
 * A statement such as `alter table` waits for the snapshot's holder, and we would wait behind it while the holder waits
 * for us: a deadlock that the server cannot see. So this transaction gives up on a lock, with `LOCK_NOT_AVAILABLE`.
 */
async function joinSnapshot(session: Session, id: string, mode: ReadMode): Promise<void> {
  try {
    await session.execute(`${opening(mode, '1s')}; set transaction snapshot '${id}'; ${NO_TRANSACTION_TIMEOUT}`);
  } catch (error) {
    session.signal.throwIfAborted();
    // Without its cause: the server's code for this says "bad input", yet a new run has a new snapshot.
    const reason = messageOf((error as Error).cause);
    throw new RowcastError('CONNECTION_FAILED', `The snapshot's holder has gone, or is on another server: ${reason}`);
  }
}
