import { RowcastError } from '../../../packages/core/index.js';
import {
  checkForeignKey,
  columnList,
  commit,
  type Load,
  type Loader,
  type LoadTable,
  qualifiedName,
  quoteIdentifier,
  refuseDeleteTrigger,
  run,
  type Session,
  tablesToEmpty,
  warnOfTrigger,
} from '../shared/index.js';
import { copyIn } from './copy-in.js';
import { type PgKey, readLoadCatalog, type Sequence, type Trigger } from './load-catalog.js';

/** Dumps spell money with a decimal point, which some locales would take for a thousands separator. */
const OPENING = `begin isolation level read committed;
  set local statement_timeout = 0;
  set local idle_in_transaction_session_timeout = 0;
  set local row_security = off;
  set local intervalstyle = postgres;
  set local xmloption = content;
  set local array_nulls = on;
  select pg_catalog.set_config(name, '0', true) from pg_catalog.pg_settings where name = 'transaction_timeout';
  select pg_catalog.set_config('lc_monetary', 'C', true)
    where scale(0::money::numeric) = 2 and 1.25::money::text not like '%1.25%'`;

const REQUIRED = `select attname from pg_catalog.pg_attribute join pg_catalog.pg_type t on t.oid = atttypid
  where attrelid = $1 and attnum > 0 and not attisdropped and (attnotnull or typnotnull)
    and not atthasdef and typdefault is null and attidentity = ''`;

const ENABLE: Readonly<Record<string, string>> = { O: 'enable', R: 'enable replica', A: 'enable always' };

const quote = (name: string): string => quoteIdentifier('postgres', name);
const nameOf = (table: LoadTable): string => `${table.only ? 'only ' : ''}${qualifiedName('postgres', table)}`;

/** Puts each table after those that it refers to, and gives the keys for which a circle prevents that. */
function parentsFirst(tables: readonly LoadTable[], keys: readonly PgKey[]): { order: LoadTable[]; early: PgKey[] } {
  const waiting = new Set(tables);
  const order: LoadTable[] = [];
  const early: PgKey[] = [];
  // A table's keys to itself are checked when its COPY ends.
  let open = keys.filter(({ from, to }) => from && to && from !== to);
  while (waiting.size > 0) {
    const freeOf = (blocking: readonly PgKey[]): LoadTable[] => {
      const blocked = new Set(blocking.map(({ from }) => from));
      return [...waiting].filter((table) => !blocked.has(table));
    };
    let next = freeOf(open);
    if (next.length === 0) next = freeOf(open.filter((key) => !key.deferrable));
    if (next.length === 0) next = [...waiting].slice(0, 1);
    for (const table of next) waiting.delete(table);
    order.push(...next);
    early.push(...open.filter(({ from, deferrable }) => !deferrable && from && !waiting.has(from)));
    open = open.filter(({ from, to }) => from && to && waiting.has(from) && waiting.has(to));
  }
  return { order, early };
}

/** As a replica, the session runs neither foreign keys nor the usual triggers. Few roles may become one. */
async function becomeReplica(session: Session): Promise<void> {
  await session.execute('savepoint replica');
  await session
    .execute('set local session_replication_role = replica')
    .catch(() => session.execute('rollback to replica'));
}

/** Gives the statements that turn them on again. */
async function disableTriggers(
  load: Load,
  triggers: readonly Trigger[],
  filled: readonly LoadTable[],
): Promise<string[]> {
  const undo: string[] = [];
  for (const { name, table, tableSql, mode, onInsert, onDelete, alterable } of triggers) {
    if (alterable) {
      const alter = (verb: string): string => `alter table ${tableSql} ${verb} trigger ${quote(name)}`;
      await run(load.session, `The trigger ${name} cannot be turned off`, alter('disable'));
      undo.push(alter(ENABLE[mode]));
    } else if (onDelete && filled.includes(table)) refuseDeleteTrigger(name, table);
    else if (onInsert) warnOfTrigger(load, name, table, "Restore as the table's owner to prevent that.");
  }
  return undo;
}

/** Deleting the rows that these refer to would fail, or cascade. */
async function refuseReferences(session: Session, keys: readonly PgKey[]): Promise<void> {
  for (const { child, to, childSql, pairs } of keys) {
    const refers = pairs.map(([column]) => `${quote(column)} is not null`).join(' and ');
    if ((await session.rows(`select 1 from ${childSql} where ${refers} limit 1`)).length === 0) continue;
    const message = `${to?.label} cannot be emptied, since rows of ${child.name} refer to it, and that table is not being restored. Restore both, or use a role that may set session_replication_role.`;
    throw new RowcastError('TABLE_NOT_EMPTY', message);
  }
}

async function empty({ session, tables }: Load, filled: readonly LoadTable[], keys: readonly PgKey[]): Promise<void> {
  if (filled.length === 0) return;
  // TRUNCATE wants every table that refers to one of its own, even an empty one.
  const group = new Set(filled);
  for (const table of group) for (const { from, to } of keys) if (from && to === table) group.add(from);
  const [[allowed]] = await session.rows(
    `select bool_and(pg_catalog.has_table_privilege(id, 'truncate'))::text from unnest($1::oid[]) id`,
    [`{${tables.map(({ id }) => id)}}`],
  );
  const truncates = allowed === 'true' && !keys.some(({ from, to }) => !from && to && group.has(to));
  // In one statement, so that keys are checked only when all rows have gone.
  const deletes = filled.map((table, index) => `d${index} as (delete from ${nameOf(table)})`);
  const sql = truncates ? `truncate ${[...group].map(nameOf).join(', ')}` : `with ${deletes.join(', ')} select`;
  await run(session, 'The tables cannot be emptied', sql);
}

/** Never backwards: other tables may draw from the sequence, and a rollback would not undo it. */
async function moveSequence({ session, warn }: Load, sequence: Sequence): Promise<void> {
  const { sql, id, table, column, ascending, numeric, settable } = sequence;
  if (!table.columns.some(({ name }) => name === column)) return;
  if (!numeric || !settable) {
    const why = numeric ? 'this role may not read and update it' : 'that column is not a number';
    warn(
      'RESTORE_LIMITED',
      `The sequence ${sql} was not moved past ${table.label}.${column}, since ${why}. Call setval before you add rows.`,
    );
    return;
  }
  const [furthest, past] = ascending ? ['max', '>='] : ['min', '<='];
  await run(
    session,
    `The sequence ${sql} cannot be moved on`,
    `select pg_catalog.setval(${id}::oid::regclass, loaded.value::bigint)
    from ${sql} state, (select ${furthest}(${quote(column)}) as value from ${nameOf(table)} where ${quote(column)}
        between (select seqmin from pg_catalog.pg_sequence where seqrelid = ${id})
        and (select seqmax from pg_catalog.pg_sequence where seqrelid = ${id})) loaded
    where loaded.value ${past} state.last_value`,
  );
}

async function lockTables({ session, tables }: Load): Promise<void> {
  const rows = await session.rows(
    `select id::text from unnest($1::oid[]) id where pg_catalog.has_table_privilege(id, 'update, delete, truncate')`,
    [`{${tables.map(({ id }) => id)}}`],
  );
  const allowed = new Set(rows.flat());
  const names = tables.filter(({ id, foreign }) => !foreign && allowed.has(String(id))).map(nameOf);
  if (names.length > 0)
    await run(session, 'The tables cannot be locked', `lock table ${names.join(', ')} in exclusive mode`);
}

export const postgresLoader: Loader = {
  requiredColumns: async (session, { id }) => (await session.rows(REQUIRED, [id])).flat(),

  async load(load) {
    const { session, tables } = load;
    await run(session, 'The transaction cannot start', OPENING);
    await lockTables(load);
    const filled = await tablesToEmpty(load);
    const { keys, triggers, sequences } = await readLoadCatalog(session, tables);
    const { order, early } = parentsFirst(tables, keys);
    const outside = keys.filter(({ from, to }) => !from && to && filled.includes(to));

    // The server's own checks are kept wherever altering the tables will do.
    if (outside.length > 0 || [...early, ...triggers].some(({ alterable }) => !alterable)) await becomeReplica(session);
    const [[role]] = await session.rows(`select pg_catalog.current_setting('session_replication_role')`);
    const isReplica = role === 'replica';
    const active = triggers.filter(({ mode }) => mode !== (isReplica ? 'O' : 'R'));
    const undo = await disableTriggers(load, active, filled);
    if (!isReplica) await refuseReferences(session, outside);
    for (const { name, childSql } of isReplica ? [] : early) {
      const alter = `alter table ${childSql.replace(/^only /, '')} alter constraint ${quote(name)}`;
      const what = `The foreign key ${name} is part of a circle, so it must be deferrable, or this role must own its table`;
      await run(session, what, `${alter} deferrable`);
      undo.push(`${alter} not deferrable`);
    }
    await session.execute('set constraints all deferred');
    await empty(load, filled, keys);

    for (const table of order) {
      const target = `${qualifiedName('postgres', table)} (${columnList(session, table)})`;
      const sql = `copy ${target} from stdin (format csv, header, encoding 'UTF8')`;
      await table.readCsv((chunks) => copyIn(session, sql, chunks));
    }

    await run(session, 'The rows break a constraint', 'set constraints all immediate');
    for (const key of isReplica ? keys : [])
      await checkForeignKey(session, key, [key.childSql, 'c'], [key.parentSql, 'p']);
    for (const sql of undo) await run(session, 'A trigger or a key cannot be put back', sql);
    for (const sequence of sequences) await moveSequence(load, sequence);
    await commit(load);
  },
};
