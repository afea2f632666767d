import type { Column } from '../../../../packages/table/index.js';
import { quoteIdentifier } from '../../shared/index.js';
import { toColumn } from '../columns.js';
import type { Sqlite3Database, Sqlite3Row } from '../driver.js';
import { replacePlaceholders } from '../sql-text.js';
import { all, call } from './call.js';

/** `hidden` in `pragma table_xinfo`, for a column that `*` leaves out. */
const HIDDEN_IN_VIRTUAL_TABLE = 1;
const VIEW = '"rowcast result"';

const quote = (name: unknown): string => quoteIdentifier('sqlite', String(name));

/** Statements that make an empty stand-in for each table and view whose name occurs in the SQL. */
async function standIns(database: Sqlite3Database, sql: string): Promise<string[]> {
  const bare = (text: unknown): string => String(text).toLowerCase().replace(/["'`]/g, '');
  const text = bare(sql);
  const statements: string[] = [];
  for (const { name: schema } of await all(database, 'pragma database_list')) {
    if (schema !== 'main' && schema !== 'temp') statements.push(`attach ':memory:' as ${quote(schema)}`);
    const list = `select name from ${quote(schema)}.sqlite_master where type in ('table', 'view') and substr(name, 1, 7) <> 'sqlite_'`;
    for (const { name } of await all(database, list)) {
      if (!text.includes(bare(name))) continue;
      // A broken view has no columns, and may be named by chance.
      const found = await all(database, `pragma ${quote(schema)}.table_xinfo(${quote(name)})`).catch(() => []);
      const columns = found
        .filter(({ hidden }) => hidden !== HIDDEN_IN_VIRTUAL_TABLE)
        .map(({ name, type }) => `${quote(name)} ${type ? quote(type) : ''}`);
      if (columns.length > 0) statements.push(`create table ${quote(schema)}.${quote(name)} (${columns.join()})`);
    }
  }
  return statements;
}

function toColumns(found: readonly Sqlite3Row[], sql: string): Column[] {
  return found.map(({ name, type }) => {
    let shown = String(name).replace(/\(null\/\*(.+?)\*\/\)/g, '$1');
    // A view numbers the names that repeat.
    if (!sql.includes(shown)) shown = shown.replace(/:\d+$/, '');
    // It also says BLOB where nothing was declared.
    return toColumn(shown, type === 'BLOB' ? null : String(type));
  });
}

/**
 * The driver tells nothing of a statement's columns, but SQLite tells those of a view. The view is made in an empty
 * database in memory, since a change of schema would abort other statements on the application's connection.
 * Gives `undefined` for a statement that cannot be a view there.
 */
export async function describe(database: Sqlite3Database, sql: string): Promise<Column[] | undefined> {
  const tables = await standIns(database, sql);
  const Database = database.constructor as new (path: string, opened: (error: Error | null) => void) => Sqlite3Database;
  const scratch = await new Promise<Sqlite3Database>((resolve, reject) => {
    const opening = new Database(':memory:', (error) => (error ? reject(error) : resolve(opening)));
  });
  try {
    await call((done) => scratch.exec(tables.join(';'), done));
    // A view takes no parameters.
    await all(scratch, `create temp view ${VIEW} as ${replacePlaceholders(sql, (name) => `(null/*${name}*/)`)}`);
    const columns = toColumns(await all(scratch, `pragma temp.table_info(${VIEW})`), sql);
    // A view puts a number in the place of the names true and false.
    const isRenamed = ({ name }: Column): boolean => /^column\d+$/.test(name) && !sql.includes(name);
    return /\b(true|false)\b/i.test(sql) && columns.some(isRenamed) ? undefined : columns;
  } catch {
    return undefined;
  } finally {
    await call((done) => scratch.close(done));
  }
}
