import { optionName } from '../../../packages/core/index.js';
import { quoteIdentifier, type SqlQuery } from '../shared/index.js';
import { ask, type MysqlConnection, type MysqlField } from './driver.js';

export const noComments = (): string =>
  `${optionName('columnComments')} has no effect, since MySQL cannot describe this statement before it runs. Export a single SELECT, or give each column ${optionName('a note')}.`;
const SET_CHARSET = 'set session character_set_results = ?';
/** The place of `Comment` in a row of `SHOW FULL COLUMNS`. */
const COMMENT = 8;

/** The columns that a statement would give. Preparing it runs nothing. */
function describe(connection: MysqlConnection, { sql, params }: SqlQuery<MysqlConnection>): Promise<MysqlField[]> {
  // The mark keeps it apart from the application's statements in the driver's cache.
  const text = `/* rowcast */ ${connection.format(sql, params ?? [])}`;
  return new Promise((resolve) => {
    connection.prepare(text, (error, statement) => {
      if (!error) connection.unprepare(text);
      resolve(error ? [] : statement.columns);
    });
  });
}

function tableOf({ schema, orgTable }: MysqlField): string {
  return schema && orgTable ? `${quoteIdentifier('mysql', schema)}.${quoteIdentifier('mysql', orgTable)}` : '';
}

/** Unlike `information_schema`, `SHOW` knows temporary tables. It fails for the alias of a derived table. */
async function commentsOf(connection: MysqlConnection, table: string): Promise<[string, Map<unknown, string | null>]> {
  const rows = await ask(connection, 'show full columns from ?', [{ toSqlString: () => table }]).catch(() => []);
  return [table, new Map(rows.map((row) => [row[0]?.toLowerCase(), row[COMMENT]]))];
}

/**
 * The comment on each column of a query, if the server can describe it. They are read before it runs, since the
 * connection then takes nothing else until the last row. `charset` is the session's own `character_set_results`.
 */
export async function readComments(
  connection: MysqlConnection,
  query: SqlQuery<MysqlConnection>,
  charset: string | null,
): Promise<string[] | undefined> {
  const fields = await describe(connection, query);
  if (fields.length === 0) return undefined;
  const tables = [...new Set(fields.map(tableOf))].filter(Boolean);
  // These are queued together, so that no query of the application's comes between them.
  const [, found] = await Promise.all([
    ask(connection, SET_CHARSET, ['utf8mb4']),
    Promise.all(tables.map((table) => commentsOf(connection, table))),
    ask(connection, SET_CHARSET, [charset]),
  ]);
  const byTable = new Map(found);
  return fields.map((field) => byTable.get(tableOf(field))?.get(field.orgName.toLowerCase()) ?? '');
}
