import { RowcastError } from '../../../packages/core/index.js';
import { columnsByKey, type Engine, keyOf, type Relation, touch } from '../shared/index.js';

const NO_ROW_LIMIT = '18446744073709551615';

/** What would cut a long read short. Each server has only some of these. */
const SESSION_VALUES: Readonly<Record<string, string>> = {
  wait_timeout: '86400',
  max_execution_time: '0',
  max_statement_time: '0',
  idle_transaction_timeout: '0',
  idle_readonly_transaction_timeout: '0',
};

/** MySQL 8 reports some of the catalogue's text as binary. */
function asText(...columns: string[]): string {
  return columns.map((column) => `convert(${column} using utf8mb4)`).join(', ');
}

function marks(values: readonly unknown[]): string {
  return values.map(() => '?').join(', ');
}

function toRelation([schema, name, type, engine, transactions]: string[]): Relation {
  const kind = type.endsWith('VIEW') ? 'view' : 'table';
  const isCovered = kind === 'view' || transactions === 'YES';
  return {
    schema,
    name,
    kind,
    outsideSnapshot: isCovered ? undefined : `uses ${engine}, an engine without transactions`,
  };
}

export const engine: Engine = {
  async catalog(session, wanted) {
    const [[database, timeZone]] = await session.rows(
      `select ${asText('database()', `if(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)`)}`,
    );
    if (!database && !wanted) {
      throw new RowcastError('INVALID_OPTION', 'The connection has no database. Name one in its URL, or give schemas.');
    }
    const schemas = (await session.rows(`select ${asText('schema_name')} from information_schema.schemata`)).flat();
    const chosen = [...(wanted ?? [database])];
    const rows = await session.rows(
      `select ${asText('t.table_schema', 't.table_name', 't.table_type', 't.engine', 'e.transactions')}
      from information_schema.tables t left join information_schema.engines e on e.engine = t.engine
      where t.table_schema in (${marks(chosen)}) and t.table_type not in ('SEQUENCE', 'TEMPORARY')`,
      chosen,
    );
    const relations = rows.map(toRelation);
    return { database, timeZone, defaultSchema: database, schemas, usualSchemas: [database], relations };
  },

  async columns(session, relations) {
    const schemas = [...new Set(relations.map((relation) => relation.schema))];
    if (schemas.length === 0) return [];
    const rows = await session.rows(
      `select ${asText('table_schema', 'table_name', 'column_name', 'column_type', 'extra')}
      from information_schema.columns where table_schema in (${marks(schemas)}) order by ordinal_position`,
      schemas,
    );
    return columnsByKey(
      relations.map(keyOf),
      rows.map(([schema, table, name, type, extra]) => [
        keyOf({ schema, name: table }),
        { name, type, generated: /(?:VIRTUAL|STORED) GENERATED/.test(extra) },
      ]),
    );
  },

  async prepare(session) {
    // This limit would silently cut every result, that of `show` too.
    const [[limit]] = await session.rows(`select ${asText('@@sql_select_limit')} limit 1`);
    session.undo.push(`set session sql_select_limit = ${limit}`);
    await session.execute(`set session sql_select_limit = ${NO_ROW_LIMIT}`);
    const names = Object.keys(SESSION_VALUES).map((name) => `'${name}'`);
    const found = await session.rows(`show session variables where variable_name in (${names.join(', ')})`);
    const set = (valueFor: (name: string, old: string) => string): string =>
      `set session ${found.map(([name, old]) => `${name} = ${valueFor(name, old)}`).join(', ')}`;
    session.undo.push(set((_name, old) => old));
    await session.execute(set((name) => SESSION_VALUES[name]));
  },

  async begin(session, relations) {
    await session.execute('set transaction isolation level repeatable read');
    await session.execute('start transaction with consistent snapshot, read only');
    await touch(session, relations);
  },
};
