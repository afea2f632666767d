import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { Column, ReadContext, TableSource } from '../../../packages/table/index.js';
import { mysql } from '../../databases/mysql/index.js';
import { postgres } from '../../databases/postgres/index.js';
import { borrow, type Lease, type Reader } from '../../databases/shared/index.js';
import { sqlite } from '../../databases/sqlite/index.js';
import { hasQueuedQuery, type ResponseHook } from '../../hooks/index.js';
import {
  build,
  type Decoder,
  decoderHook,
  driverZone,
  pooledLease,
  readStatement,
  type Statement,
  unsupportedDriver,
} from '../shared/index.js';
import type { DataSource, QueryRunner, TypeormQuery } from './driver.js';
import { changesEntities, entityHook } from './entity-hook.js';
import { type Property, propertiesOf } from './properties.js';
import { rawQuery } from './raw-query.js';

const DIALECTS: Readonly<Record<string, Reader | undefined>> = {
  postgres,
  mysql,
  mariadb: mysql,
  'better-sqlite3': sqlite,
};

export function isTypeormQuery(query: unknown): query is TypeormQuery {
  return isRecord(query) && typeof query.getQueryAndParameters === 'function' && isRecord(query.expressionMap);
}

function describe(column: Column, property: Property | undefined, keepsHidden: boolean): Column | undefined {
  if (!property) return column;
  // A hidden column may tell which subclass to make. The entity's hook then leaves it out.
  if (property.isHidden && !keepsHidden) return undefined;
  // On MySQL a boolean property is a plain TINYINT.
  const flag =
    column.flag || (column.type === 'integer' && /^bool|^function Boolean/.test(String(property.column.type)));
  return { ...column, name: property.name, ...(flag && { flag }) };
}

function hasWaiters({ driver: { pool, master, slaves = [] } }: DataSource): boolean {
  return [pool, master, ...slaves].some((each) => each?.waitingCount || each?._connectionQueue?.length);
}

function transformers(properties: Iterable<Property>, { driver }: DataSource): Map<string, Decoder> {
  const decoders = new Map<string, Decoder>();
  for (const { name, column } of properties) {
    if (column.transformer) decoders.set(name, (value) => driver.prepareHydratedValue(value, column));
  }
  return decoders;
}

/** A runner that the query brought is the caller's, as in a transaction. */
async function lease(runner: QueryRunner, isOurs: boolean): Promise<Lease<object>> {
  if (runner.isReleased) {
    throw new RowcastError('QUERY_FAILED', "The query's transaction has ended. Await the export inside it.");
  }
  const connection = await runner.connect();
  return isOurs ? pooledLease(connection, () => void runner.release().catch(() => {})) : borrow(connection);
}

export function typeormSource(original: TypeormQuery): TableSource {
  const source = (original.dataSource ?? original.connection) as DataSource;
  const database = DIALECTS[source.options.type];
  if (!database) throw unsupportedDriver('TypeORM', "For another, pass the builder's stream() to exportRows.");
  const query = build('TypeORM', () => rawQuery(original));
  const [sql, params] = build('TypeORM', () => query.getQueryAndParameters());
  const properties = propertiesOf(query, source);
  const selected = [...properties].filter(([alias]) => sql.includes(alias)).map(([, property]) => property);
  const offsetAt = driverZone(database === sqlite ? 'Z' : source.options.timezone);
  const decoders = decoderHook(transformers(selected, source), offsetAt);
  const makesEntities = changesEntities(selected, query, source);

  function hookOn(connection: object, context: ReadContext): ResponseHook | undefined {
    if (!makesEntities) return decoders;
    const hidden = new Set(selected.filter(({ isHidden }) => isHidden).map(({ name }) => name));
    return {
      run: entityHook(selected, query, source, context, decoders?.run),
      offsetAt,
      emptyColumns: (columns) => columns.filter(({ name }) => !hidden.has(name)),
      isWaiting: () => hasQueuedQuery(connection) || hasWaiters(source),
    };
  }

  async function open(context: ReadContext): Promise<Statement> {
    const runner = query.queryRunner ?? source.createQueryRunner(source.defaultReplicationModeForReads?.() ?? 'slave');
    source.logger.logQuery(sql, params, runner);
    const held = await lease(runner, !query.queryRunner);
    const hook = hookOn(held.connection, context);
    return {
      ...held,
      sql,
      params,
      hook,
      describe: (column) => describe(column, properties.get(column.name), makesEntities),
    };
  }
  const main = query.expressionMap.mainAlias;
  return {
    name: main?.hasMetadata ? main.metadata.tableName : main?.tablePath?.split('.').at(-1),
    discovers: makesEntities,
    batches: (context) => readStatement(database, () => open(context), context),
  };
}
