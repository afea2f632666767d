import { optionName, RowcastError } from '../../../packages/core/index.js';
import {
  brokenKey,
  columnList,
  commit,
  type Load,
  type Loader,
  type LoadTable,
  qualifiedName,
  quoteIdentifier,
  run,
  type Session,
  tablesToEmpty,
} from '../shared/index.js';
import type { SqliteValue } from './driver.js';
import { valueReader } from './load-values.js';

interface Writable {
  prepare(sql: string): { run(...values: SqliteValue[]): unknown };
}

/** A lone INTEGER PRIMARY KEY fills itself. */
const REQUIRED = `select name from pragma_table_info(?, ?) where "notnull" and dflt_value is null
  and not (pk = 1 and upper(type) = 'INTEGER' and (select max(pk) from pragma_table_info(?, ?)) = 1)`;

const quote = (name: string): string => quoteIdentifier('sqlite', name);
const nameOf = (table: LoadTable): string => qualifiedName('sqlite', table);

/** SQLite cannot turn a trigger off, but dropping one is part of the transaction. Gives the SQL that creates them. */
async function dropTriggers(session: Session, table: LoadTable): Promise<string[]> {
  const schema = quote(table.schema);
  const rows = await session.rows(
    `select name, sql from ${schema}.sqlite_master where type = 'trigger' and tbl_name = ? collate nocase order by rowid`,
    [table.name],
  );
  for (const [name] of rows)
    await run(session, `The trigger ${name} cannot be turned off`, `drop trigger ${schema}.${quote(name)}`);
  // SQLite stores these two words in capitals, and no schema after them.
  return rows.map(([, sql]) =>
    table.schema === 'main' ? sql : `CREATE TRIGGER ${schema}.${sql.slice('CREATE TRIGGER '.length)}`,
  );
}

/** Whether this is a full-text index of another table's rows. The dump lacks the row ids that tie the two together. */
async function isIndexOnly(session: Session, table: LoadTable): Promise<boolean> {
  const [[sql]] = await session.rows(`select sql from ${quote(table.schema)}.sqlite_master where name = ?`, [
    table.name,
  ]);
  const content = /^CREATE VIRTUAL TABLE .*\busing\s+fts[45]\b.*\bcontent\s*=\s*(''|""|)/is.exec(sql);
  if (!content?.[1]) return content !== null;
  throw new RowcastError(
    'UNSUPPORTED',
    `${table.label} is a contentless full-text index, which a dump cannot hold. Leave it out with ${optionName('exclude')}.`,
  );
}

function insertRows(load: Load, table: LoadTable): Promise<void> {
  const readers = table.columns.map((column) => valueReader(load, table, column));
  return table.readRows(async (batches) => {
    // OR ABORT overrides a constraint's own ON CONFLICT, which would drop rows.
    const insert = (load.session.client as Writable).prepare(
      `insert or abort into ${nameOf(table)} (${columnList(load.session, table)}) values (${readers.map(() => '?')})`,
    );
    let rows = 0;
    for await (const batch of batches) {
      for (const fields of batch)
        insert.run(...fields.map((text, index) => (text === null ? null : readers[index](text))));
      rows += batch.length;
    }
    return rows;
  });
}

/** Looks at the keys from and to the loaded tables. A connection that does not enforce keys gets only a warning. */
async function checkKeys({ session, tables, warn }: Load, isEnforced: boolean): Promise<void> {
  for (const schema of new Set(tables.map((table) => table.schema))) {
    const loaded = new Set(tables.filter((table) => table.schema === schema).map(({ name }) => name.toLowerCase()));
    const keys = await session.rows(
      `select distinct t.name, k."table" from ${quote(schema)}.sqlite_master t, pragma_foreign_key_list(t.name, ?) k where t.type = 'table'`,
      [schema],
    );
    for (const [child, parent] of keys) {
      if (!loaded.has(child.toLowerCase()) && !loaded.has(parent.toLowerCase())) continue;
      const [orphan] = await session.rows('select rowid from pragma_foreign_key_check(?, ?) where parent = ? limit 1', [
        child,
        schema,
        parent,
      ]);
      if (!orphan) continue;
      if (isEnforced) throw brokenKey(child, parent, `rowid ${orphan[0] || 'unknown'}`);
      warn(
        'RESTORE_LIMITED',
        `${child} refers to rows that ${parent} lacks. They were loaded, since this connection does not enforce foreign keys.`,
      );
    }
  }
}

export const sqliteLoader: Loader = {
  requiredColumns: async (session, { name, schema }) =>
    (await session.rows(REQUIRED, [name, schema, name, schema])).flat(),

  async load(load) {
    const { session } = load;
    if ('parallelize' in session.client) {
      throw new RowcastError(
        'UNSUPPORTED_DRIVER',
        'A restore cannot use the driver sqlite3. Give the path of the file, or use better-sqlite3.',
      );
    }
    // With keys on, a delete would cascade. The setting cannot change inside a transaction.
    const [[enforced]] = await session.rows('select foreign_keys from pragma_foreign_keys');
    session.undo.push(`pragma foreign_keys = ${enforced}`);
    await run(session, 'The transaction cannot start', 'pragma foreign_keys = 0; begin immediate');
    const tables: LoadTable[] = [];
    const indexes: LoadTable[] = [];
    for (const table of load.tables) ((await isIndexOnly(session, table)) ? indexes : tables).push(table);
    const filled = await tablesToEmpty({ ...load, tables });
    const triggers: string[] = [];
    for (const table of tables) triggers.push(...(await dropTriggers(session, table)));
    for (const table of filled) await run(session, `${table.label} cannot be emptied`, `delete from ${nameOf(table)}`);
    for (const table of tables) await insertRows(load, table);
    for (const table of indexes) {
      await run(
        session,
        `${table.label} cannot be rebuilt`,
        `insert into ${nameOf(table)} (${quote(table.name)}) values ('rebuild')`,
      );
    }
    await checkKeys(load, enforced === '1');
    for (const sql of triggers) await run(session, 'A trigger cannot be put back', sql);
    await commit(load);
  },
};
