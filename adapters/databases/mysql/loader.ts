import { RowcastError } from '../../../packages/core/index.js';
import {
  checkForeignKey,
  columnList,
  commit,
  type ForeignKey,
  keyOf,
  type Load,
  type Loader,
  type LoadTable,
  qualifiedName,
  quoteIdentifier,
  run,
  type Session,
  type TableName,
  tablesToEmpty,
} from '../shared/index.js';
import { findTriggers, recoverTriggers, withoutTriggers } from './load-triggers.js';
import { literalWriter, textLiteral } from './load-values.js';

/** Well under the smallest usual `max_allowed_packet`. LOAD DATA LOCAL is often off, and turns errors into warnings. */
const STATEMENT_LENGTH = 512 * 1024;

/** An id of 0 and a date of zeros stay, and a value that does not fit is an error. */
const SETTINGS: Readonly<Record<string, string>> = {
  sql_mode: `'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,ALLOW_INVALID_DATES'`,
  time_zone: '@@session.time_zone',
  foreign_key_checks: '0',
  unique_checks: '1',
  sql_safe_updates: '0',
  autocommit: '0',
};

const lockName = (schema: string): string => `concat('rowcast restore ', left(${textLiteral(schema)}, 40))`;
const nameOf = (table: TableName): string => qualifiedName('mysql', table);
const asText = (...columns: string[]): string => columns.map((column) => `convert(${column} using utf8mb4)`).join(', ');

type Key = ForeignKey & { child: TableName; parent: TableName };

async function prepare({ session, tables }: Load): Promise<void> {
  const names = Object.keys(SETTINGS);
  const [before] = await session.rows(`select ${names.map((name) => `@@session.${name}`)}`);
  const old = before.map((value) => (/^\d+$/.test(value) ? value : `'${value}'`));
  session.undo.push(`set session ${names.map((name, index) => `${name} = ${old[index]}`)}`);
  await run(
    session,
    'The session cannot be set up',
    `set session ${names.map((name) => `${name} = ${SETTINGS[name]}`)}`,
  );
  const lock = lockName(tables[0].schema);
  session.undo.push(`do release_lock(${lock})`);
  const [[granted]] = await session.rows(`select get_lock(${lock}, 0)`);
  if (granted !== '1') throw new RowcastError('JOB_RUNNING', `Another restore into ${tables[0].schema} is running.`);
}

/** The files show TIMESTAMP values on the clock of the dump's session. A system's zone is known only by its abbreviation. */
async function matchTimeZone({ session, tables, timeZone = '', warn }: Load): Promise<void> {
  if (!tables.some(({ columns }) => columns.some(({ type }) => type.startsWith('timestamp')))) return;
  const [[system]] = await session.rows(`select ${asText('@@system_time_zone')}`);
  const zone = timeZone === system ? 'SYSTEM' : timeZone === 'UTC' ? '+00:00' : timeZone;
  await session.execute(`set session time_zone = ${textLiteral(zone)}`).catch(() => {
    const message = `The server does not know the run's time zone "${timeZone}", so TIMESTAMP values were read in the session's. If the two differ, restore again through a session in the run's zone.`;
    warn('VALUE_GUESSED', message);
  });
}

/** The keys from and to the loaded tables. */
async function foreignKeys({ session, tables }: Load): Promise<Key[]> {
  const loaded = new Set(tables.map(keyOf));
  const schemas = [...new Set(tables.map(({ schema }) => textLiteral(schema)))];
  const rows = await session.rows(
    `select ${asText('constraint_name', 'table_schema', 'table_name', 'column_name', 'referenced_table_schema', 'referenced_table_name', 'referenced_column_name')}
    from information_schema.key_column_usage where referenced_table_name is not null
      and (table_schema in (${schemas}) or referenced_table_schema in (${schemas})) order by ordinal_position`,
  );
  const keys = new Map<string, Key>();
  for (const [name, schema, table, column, parentSchema, parentTable, parentColumn] of rows) {
    const [child, parent] = [
      { schema, name: table },
      { schema: parentSchema, name: parentTable },
    ];
    if (!loaded.has(keyOf(child)) && !loaded.has(keyOf(parent))) continue;
    const id = `${keyOf(child)}\0${name}`;
    const key = keys.get(id) ?? { name, child, parent, pairs: [] };
    key.pairs.push([column, parentColumn]);
    keys.set(id, key);
  }
  return [...keys.values()];
}

function insertRows({ session, warn }: Load, table: LoadTable): Promise<void> {
  const writers = table.columns.map(literalWriter);
  const head = `insert into ${nameOf(table)} (${columnList(session, table)}) values `;
  let hasWarned = false;
  let values = '';
  async function flush(): Promise<void> {
    if (values === '') return;
    await session.execute(head + values.slice(1));
    values = '';
    // Even a strict server only notes that it has rounded a decimal or cut spaces off.
    const [note] = hasWarned ? [] : await session.rows('show warnings limit 1');
    if (note) warn('RESTORE_LIMITED', `The server warned while it loaded ${table.label}: ${note[2]}`);
    hasWarned ||= note !== undefined;
  }
  return table.readRows(async (batches) => {
    let rows = 0;
    for await (const batch of batches) {
      for (const fields of batch) {
        const row = `,(${fields.map((text, index) => (text === null ? 'null' : writers[index](text)))})`;
        if (values.length + row.length > STATEMENT_LENGTH) await flush();
        values += row;
      }
      rows += batch.length;
    }
    await flush();
    return rows;
  });
}

/** AUTO_INCREMENT moves on by itself, but MariaDB's sequences do not. Their `setval` never goes backwards. */
async function moveSequences({ session, tables, warn }: Load): Promise<void> {
  const rows = await session.rows(
    `select ${asText('table_schema', 'table_name', 'column_name', 'column_default')} from information_schema.columns
    where table_schema in (${[...new Set(tables.map(({ schema }) => textLiteral(schema)))]}) and column_default like 'nextval(%'`,
  );
  for (const [schema, name, column, expression] of rows) {
    const sequence = /^nextval\(((?:`[^`]*`|\.)+)\)$/.exec(expression)?.[1];
    if (!sequence || !tables.some((table) => keyOf(table) === keyOf({ schema, name }))) continue;
    try {
      const [[increment]] = await session.rows(`select increment from ${sequence}`);
      const furthest = `${Number(increment) < 0 ? 'min' : 'max'}(${quoteIdentifier('mysql', column)})`;
      const [[last]] = await session.rows(`select cast(${furthest} as signed) from ${nameOf({ schema, name })}`);
      if (last) await session.execute(`do setval(${sequence}, ${last})`);
    } catch {
      warn(
        'RESTORE_LIMITED',
        `The sequence ${sequence} was not moved past ${name}.${column}. Call setval before you add rows.`,
      );
    }
  }
}

async function requiredColumns(session: Session, { schema, name }: TableName): Promise<string[]> {
  const rows = await session.rows(
    `select ${asText('column_name')} from information_schema.columns where table_schema = ? and table_name = ?
    and is_nullable = 'NO' and column_default is null and extra not like '%auto_increment%' and extra not like '%GENERATED%'`,
    [schema, name],
  );
  return rows.flat();
}

export const mysqlLoader: Loader = {
  requiredColumns,

  async load(load) {
    const { session, tables, leftovers } = load;
    await prepare(load);
    await matchTimeZone(load);
    await recoverTriggers(load);
    const triggers = await findTriggers(load, await tablesToEmpty(load));
    const keys = await foreignKeys(load);
    // Under LOCK TABLES, a query may use only the aliases that were locked.
    const locks = [
      ...tables.map((table) => `${nameOf(table)} write`),
      ...keys.map(
        ({ child, parent }, index) =>
          `${nameOf(child)} rowcast_c${index} read, ${nameOf(parent)} rowcast_p${index} read`,
      ),
    ];
    await withoutTriggers(load, triggers, locks.join(', '), async () => {
      const filled = await tablesToEmpty(load);
      const fill = async (table: LoadTable): Promise<void> => {
        if (filled.includes(table))
          await run(session, `${table.label} cannot be emptied`, `delete from ${nameOf(table)}`);
        await insertRows(load, table);
      };
      for (const table of tables) if (!table.outsideSnapshot) await fill(table);
      for (const [index, key] of keys.entries()) {
        await checkForeignKey(
          session,
          key,
          [nameOf(key.child), `rowcast_c${index}`],
          [nameOf(key.parent), `rowcast_p${index}`],
        );
      }
      // What cannot be rolled back comes last.
      for (const table of tables.filter(({ outsideSnapshot }) => outsideSnapshot)) {
        leftovers.add(`${table.label} ${table.outsideSnapshot}, so its changes stay.`);
        await fill(table);
      }
      await commit(load);
      leftovers.add('All rows were loaded and committed.');
    });
    await moveSequences(load);
  },
};
