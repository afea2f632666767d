import { isRecord, RowcastError, TimeZone } from '../../../packages/core/index.js';
import type { Column, TableSource } from '../../../packages/table/index.js';
import { mysql } from '../../databases/mysql/index.js';
import { postgres } from '../../databases/postgres/index.js';
import { borrow, type Lease, type Reader } from '../../databases/shared/index.js';
import { sqlite } from '../../databases/sqlite/index.js';
import {
  build,
  type Decoder,
  decoderHook,
  pooledLease,
  type ResponseHook,
  readStatement,
  type Statement,
  unsupportedDriver,
} from '../shared/index.js';
import type { DataSource, QueryRunner, TypeormQuery } from './driver.js';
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

function describe(column: Column, property: Property | undefined): Column | undefined {
  if (!property) return column;
  if (property.name === undefined) return undefined;
  // On MySQL a boolean property is a plain TINYINT.
  const flag =
    column.flag || (column.type === 'integer' && /^bool|^function Boolean/.test(String(property.column.type)));
  return { ...column, name: property.name, ...(flag && { flag }) };
}

/** The zone in which the driver reads a date that has none: the process's, unless MySQL's `timezone` is set. */
function zoneOf({ options: { type, timezone } }: DataSource): ResponseHook['offsetAt'] {
  const name = DIALECTS[type] === sqlite || timezone === 'Z' ? 'UTC' : timezone;
  const zone = name && name !== 'local' ? new TimeZone(name) : undefined;
  return (date) => zone?.offsetAt(date.getTime()) ?? date.getTimezoneOffset() * -60_000;
}

function transformers(properties: Iterable<Property>, { driver }: DataSource): Map<string, Decoder> {
  const decoders = new Map<string, Decoder>();
  for (const { name, column } of properties) {
    if (name && column.transformer) decoders.set(name, (value) => driver.prepareHydratedValue(value, column));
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
  const hook = decoderHook(transformers(selected, source), zoneOf(source));

  async function open(): Promise<Statement> {
    const runner = query.queryRunner ?? source.createQueryRunner(source.defaultReplicationModeForReads?.() ?? 'slave');
    source.logger.logQuery(sql, params, runner);
    const held = await lease(runner, !query.queryRunner);
    return { ...held, sql, params, hook, describe: (column) => describe(column, properties.get(column.name)) };
  }
  const main = query.expressionMap.mainAlias;
  return {
    name: main?.hasMetadata ? main.metadata.tableName : main?.tablePath?.split('.').at(-1),
    batches: (context) => readStatement(database, open, context),
  };
}
