import { codesOf, optionName, RowcastError } from '../../../packages/core/index.js';
import {
  columnsByKey,
  type Engine,
  type Hidden,
  keyOf,
  qualifiedName,
  type Relation,
  type Session,
  type Statement,
  type TableName,
  touch,
} from '../shared/index.js';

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

const isDeadlock = (error: unknown): boolean => codesOf(error).includes('ER_LOCK_DEADLOCK');

function isDenied(session: Session, table: TableName): Promise<boolean> {
  return session.rows(`select * from ${qualifiedName('mysql', table)} limit 0`).then(
    () => false,
    (error: unknown) => {
      if (codesOf(error).includes('ER_NO_SUCH_TABLE')) return false;
      if (codesOf(error).some((code) => /^ER_(?:TABLE|COLUMN|DB)ACCESS_DENIED_ERROR$/.test(code))) return true;
      throw error;
    },
  );
}

/**
 * The server locks all the tables of a statement, those of its views and functions too, and keeps the locks when it then
 * meets an unknown column. A statement that got as far as a plan could read a row, and so start the snapshot.
 */
async function lockSources(session: Session, { sql, params }: Statement): Promise<void> {
  const tolerate = (error: unknown): void => {
    // A statement that is wrong in itself is reported when it runs.
    if (isDeadlock(error) || session.signal.aborted) throw error;
  };
  if (/^\s*call\b/i.test(sql)) {
    // A procedure opens its tables only as it runs.
    const { relations } = await engine.catalog(session, undefined).catch(() => ({ relations: [] }));
    for (const relation of relations) await touch(session, [relation]).catch(tolerate);
    return;
  }
  const subquery = sql.replace(/;\s*(?:(?:--\s|#).*\s*)*$/, '');
  await session.rows(`select rowcast_no_such_column from dual where exists (${subquery}\n)`, params).catch(tolerate);
}

export const engine: Engine = {
  async catalog(session, wanted) {
    const [[database, timeZone]] = await session.rows(
      `select ${asText('database()', `if(@@time_zone = 'SYSTEM', @@system_time_zone, @@time_zone)`)}`,
    );
    if (!database && !wanted) {
      throw new RowcastError(
        'INVALID_OPTION',
        `The connection has no database. Name one in its URL, or give ${optionName('schemas')}.`,
      );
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
    return {
      database,
      dialect: 'mysql',
      timeZone,
      defaultSchema: database,
      schemas,
      usualSchemas: [database],
      relations,
    };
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

  async hidden(session, schemas, relations) {
    const hidden: Hidden = { schemas: [], relations: [] };
    for (const schema of schemas) {
      // Only a user who may read every table is told that one does not exist.
      if (await isDenied(session, { schema, name: 'rowcast_no_such_table' })) hidden.schemas.push(schema);
    }
    for (const relation of relations) {
      if (hidden.schemas.includes(relation.schema) && (await isDenied(session, relation)))
        hidden.relations.push(relation);
    }
    return hidden;
  },

  /**
   * `with consistent snapshot` would come before the locks, and a table that is swapped in between would look empty.
   * Without it, the snapshot starts with the first row that is read.
   */
  async begin(session, relations, _mode, statements) {
    for (;;) {
      await session.execute('set transaction isolation level repeatable read');
      await session.execute('start transaction read only');
      try {
        await touch(session, relations);
        for (const statement of statements) await lockSources(session, statement);
        break;
      } catch (error) {
        if (!isDeadlock(error)) throw error;
        await session.execute('rollback');
      }
    }
    const first = relations.find(({ kind, outsideSnapshot }) => kind === 'table' && !outsideSnapshot);
    if (first) await session.rows(`select 1 from ${qualifiedName('mysql', first)} limit 1`);
    return [];
  },
};
