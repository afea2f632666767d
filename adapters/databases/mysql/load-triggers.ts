import {
  keyOf,
  type Load,
  type LoadTable,
  qualifiedName,
  quoteIdentifier,
  refuseDeleteTrigger,
  run,
  type Session,
  uncancellable,
  warnOfTrigger,
} from '../shared/index.js';
import { textLiteral } from './load-values.js';

/**
 * MySQL cannot turn a trigger off, and dropping one is no part of a transaction. So the definitions are kept in this
 * table meanwhile, where the next restore finds them if this process dies.
 */
const SAVED = 'rowcast_saved_triggers';

export interface Trigger {
  schema: string;
  name: string;
  table: LoadTable;
  event: string;
  definer: string;
}

/** The schema, the name, and what `show create trigger` gives: the sql_mode, the statement and the collation. */
type Definition = string[];

const quote = (name: string): string => quoteIdentifier('mysql', name);
const savedTable = ({ tables }: Load): string => qualifiedName('mysql', { schema: tables[0].schema, name: SAVED });
const succeeds = (work: Promise<unknown>): Promise<boolean> =>
  work.then(
    () => true,
    () => false,
  );

/** Those that the load would run, in their order. */
export async function findTriggers({ session, tables }: Load, filled: readonly LoadTable[]): Promise<Trigger[]> {
  const byKey = new Map(tables.map((table) => [keyOf(table), table]));
  const schemas = [...new Set(tables.map(({ schema }) => textLiteral(schema)))];
  const rows = await session.rows(
    `select ${['trigger_schema', 'trigger_name', 'event_object_table', 'event_manipulation', 'definer'].map((column) => `convert(${column} using utf8mb4)`)}
    from information_schema.triggers where trigger_schema in (${schemas}) order by action_order`,
  );
  return rows.flatMap(([schema, name, tableName, event, definer]) => {
    const table = byKey.get(keyOf({ schema, name: tableName }));
    const runs = table && (event === 'INSERT' || (event === 'DELETE' && filled.includes(table)));
    return runs ? [{ schema, name, table, event, definer }] : [];
  });
}

/** Creating a trigger for another definer, or with a binary log, takes more rights than dropping one. So it is tried. */
async function mayCreate(load: Load, definer: string): Promise<boolean> {
  const at = definer.lastIndexOf('@');
  const account =
    at === definer.length - 1
      ? quote(definer.slice(0, at))
      : `${quote(definer.slice(0, at))}@${quote(definer.slice(at + 1))}`;
  const probe = qualifiedName('mysql', { schema: load.tables[0].schema, name: `${SAVED}_probe` });
  const create = `create definer = ${account} trigger ${probe} before update on ${savedTable(load)} for each row begin end`;
  return succeeds(load.session.execute(create).then(() => load.session.execute(`drop trigger ${probe}`)));
}

function leave(load: Load, { name, table, event }: Trigger): void {
  if (event === 'DELETE') refuseDeleteTrigger(name, table);
  warnOfTrigger(load, name, table, 'Restore as a user who may create tables, lock them and create this trigger.');
}

async function create(session: Session, definitions: readonly Definition[]): Promise<void> {
  const [[database, usualMode, usualCollation]] = await session.rows(
    'select convert(database() using utf8mb4), @@sql_mode, @@collation_connection',
  );
  for (const [schema, name, mode, sql, collation] of definitions) {
    const what = `The trigger ${name} cannot be put back`;
    await run(session, what, `use ${quote(schema)}`);
    try {
      await run(session, what, `set sql_mode = '${mode}', collation_connection = '${collation}'`);
      await run(session, what, sql).catch((error) => {
        if (error.cause?.code !== 'ER_TRG_ALREADY_EXISTS') throw error;
      });
    } finally {
      await session.execute(`set sql_mode = '${usualMode}', collation_connection = '${usualCollation}'`);
      if (database) await session.execute(`use ${quote(database)}`);
    }
  }
}

/** Puts back the triggers of a restore that died. */
export async function recoverTriggers(load: Load): Promise<void> {
  const { session } = load;
  const rows = await session.rows(`select definition from ${savedTable(load)} order by place`).catch(() => undefined);
  if (!rows) return;
  await create(
    session,
    rows.map(([json]) => JSON.parse(json)),
  );
  await session.execute(`drop table ${savedTable(load)}`);
}

/** Runs `body` without the triggers. `locks` keeps other sessions from writing to the tables until they are back. */
export async function withoutTriggers(
  load: Load,
  triggers: readonly Trigger[],
  locks: string,
  body: () => Promise<void>,
): Promise<void> {
  if (triggers.length === 0) return body();
  const { session, leftovers } = load;
  const saved = savedTable(load);
  const canSave = await succeeds(
    session.execute(`create table ${saved} (place int primary key, definition longtext) charset utf8mb4`),
  );
  const steady = uncancellable(session);
  const dropped: Definition[] = [];
  const missing = `Triggers may be missing. Their definitions are in the table ${SAVED}, and the next restore puts them back.`;
  try {
    const definitions = new Map<Trigger, Definition>();
    for (const trigger of canSave ? triggers : []) {
      if (!trigger.definer || !(await mayCreate(load, trigger.definer))) continue;
      const [shown] = await session.rows(`show create trigger ${qualifiedName('mysql', trigger)}`).catch(() => []);
      if (!shown) continue;
      const definition = [trigger.schema, trigger.name, shown[1], shown[2], shown[4]];
      definitions.set(trigger, definition);
      await run(
        session,
        'A trigger cannot be saved',
        `insert into ${saved} values (${definitions.size}, ${textLiteral(JSON.stringify(definition))})`,
      );
    }
    await session.execute('commit');
    const isLocked = definitions.size > 0 && (await succeeds(session.execute(`lock tables ${locks}`)));
    session.signal.throwIfAborted();
    for (const trigger of triggers) {
      const definition = isLocked && definitions.get(trigger);
      if (definition && (await succeeds(steady.execute(`drop trigger ${qualifiedName('mysql', trigger)}`)))) {
        dropped.push(definition);
        leftovers.add(missing);
      } else leave(load, trigger);
    }
    await body();
  } finally {
    // Each of the statements after it would commit.
    await steady.execute('rollback');
    await create(steady, dropped);
    leftovers.delete(missing);
    await steady.execute('unlock tables');
    if (canSave) await succeeds(steady.execute(`drop table ${saved}`));
  }
}
