import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { Column, TableSource } from '../../../packages/table/index.js';
import { mysql } from '../../databases/mysql/index.js';
import { postgres } from '../../databases/postgres/index.js';
import { queryFailed, type Reader } from '../../databases/shared/index.js';
import type { ResponseHook } from '../../hooks/index.js';
import { pooledLease, readStatement, type Statement, unsupportedDriver } from '../shared/index.js';
import type { Include, Model, Query, Selection } from './driver.js';
import { instanceHook } from './instance-hook.js';
import { intercept } from './intercept.js';
import { sqliteReader } from './sqlite-records.js';

const DIALECTS: Readonly<Record<string, Reader | undefined>> = { postgres, mysql };

export function isSequelizeModel(model: unknown): model is Model {
  return typeof model === 'function' && 'findAll' in model && 'rawAttributes' in model;
}

function refuseVirtuals(model: Model, { attributes }: { attributes?: unknown }): void {
  const names = isRecord(attributes) ? attributes.include : attributes;
  for (const name of Array.isArray(names) ? names : []) {
    if (typeof name !== 'string' || model.rawAttributes[name]?.type.key !== 'VIRTUAL') continue;
    const message = `${model.name}.${name} is virtual, so no statement can give it. Compute it in SQL, or pass instances to exportRows.`;
    throw new RowcastError('UNSUPPORTED', message, { column: name });
  }
}

function refuseSeparate(includes: readonly Include[] = []): void {
  for (const { as, separate, include } of includes) {
    if (separate) {
      const message = `Sequelize loads ${as} with a second query, and an export runs one. Drop the include's separate and limit.`;
      throw new RowcastError('UNSUPPORTED', message);
    }
    refuseSeparate(include);
  }
}

/** With an include, Sequelize selects primary keys that nobody asked for, to tell the rows apart. */
function addedKeys({ model, originalAttributes, include = [] }: Selection, prefix = ''): string[] {
  const asked = originalAttributes?.map((item) => (Array.isArray(item) ? item[1] : item));
  const added =
    asked && (prefix || include.length > 0) ? model.primaryKeyAttributes.filter((key) => !asked.includes(key)) : [];
  return [
    ...added.map((key) => prefix + key),
    ...include.flatMap((inner) => addedKeys(inner, `${prefix}${inner.as}.`)),
  ];
}

/** Without `quoteIdentifiers`, PostgreSQL gives names in lower case, and an instance needs its attributes' own. */
function attributeName(model: Model, name: string): string {
  if (model.sequelize.options.quoteIdentifiers !== false) return name;
  return Object.keys(model.rawAttributes).find((key) => key.toLowerCase() === name) ?? name;
}

async function open(model: Model, findOptions: object): Promise<Statement & { query: Query }> {
  const intercepted = await intercept(model, findOptions);
  const { query, sql, params, finish } = intercepted;
  const { connection, options } = query;
  const added = addedKeys(options);
  let hook: ResponseHook | undefined;
  try {
    hook = instanceHook(model, findOptions, intercepted, added);
    refuseSeparate(options.include);
    if (options.searchPath)
      await connection.query(model.queryInterface.queryGenerator.setSearchPath(options.searchPath));
    query._logQuery(sql, () => {}, params)();
  } catch (error) {
    finish();
    throw queryFailed(error);
  }
  const lease = options.transaction ? { connection, release: finish } : pooledLease(connection, finish);
  function describe(column: Column): Column | undefined {
    const name = options.aliasesMapping?.get(column.name) ?? column.name;
    if (hook) return { ...column, name: attributeName(model, name) };
    return added.includes(name) ? undefined : { ...column, name };
  }
  return { ...lease, sql, params, hook, describe, query };
}

export function sequelizeSource(model: Model, options: object = {}): TableSource {
  const dialect = model.sequelize.getDialect();
  let running: Query | undefined;
  const database = dialect === 'sqlite' ? sqliteReader(() => running) : DIALECTS[dialect];
  if (!database) {
    const remedy = dialect === 'mariadb' ? "Use the dialect 'mysql'." : 'Pass pages of findAll to exportRows.';
    throw unsupportedDriver('Sequelize', remedy);
  }
  refuseVirtuals(model, options);
  // Scopes and hooks may add includes, so only the statement tells whether instances are needed.
  let isHooked = false;
  async function start(): Promise<Statement> {
    const statement = await open(model, options);
    running = statement.query;
    isHooked = statement.hook !== undefined;
    return statement;
  }
  return {
    name: model.tableName,
    get discovers() {
      return isHooked;
    },
    batches: (context) => readStatement(database, start, context),
  };
}
