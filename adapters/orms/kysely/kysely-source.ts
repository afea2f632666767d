import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { Column, TableSource } from '../../../packages/table/index.js';
import { databaseOf } from '../../databases/index.js';
import { noResultSet } from '../../databases/shared/index.js';
import { build, readStatement, type Statement, unsupportedDriver } from '../shared/index.js';
import { camelCase, usesCamelCase } from './camel-case.js';
import type { CompiledQuery, KyselyBuilder } from './driver.js';
import { leaseKysely } from './hold-connection.js';

/** A builder, a raw query, or what `compile()` made of either. */
export function isKyselyQuery(query: unknown): query is KyselyBuilder | CompiledQuery {
  if (!isRecord(query)) return false;
  if (typeof query.compile === 'function') return typeof query.toOperationNode === 'function';
  return typeof query.sql === 'string' && Array.isArray(query.parameters) && isRecord(query.query);
}

function tableName({ query }: CompiledQuery): string | undefined {
  const [from, other] = query.from?.froms ?? [];
  return other ? undefined : (from?.node ?? from)?.table?.identifier.name;
}

export function kyselySource(query: KyselyBuilder | CompiledQuery, client: unknown): TableSource {
  if (client === undefined) {
    const message =
      "Kysely keeps its connection private. Give { client, query }, with the pool or database of Kysely's dialect.";
    throw new RowcastError('INVALID_SOURCE', message);
  }
  if ('isRawBuilder' in query) {
    throw new RowcastError('INVALID_SOURCE', 'A raw Kysely query knows no dialect. Give sql`...`.compile(db).');
  }
  const database = databaseOf(client);
  if (!database) throw unsupportedDriver('Kysely', "As client, give the pool or database of Kysely's dialect.");
  const builder = 'compile' in query ? query : undefined;
  const compiled = build('Kysely', () => builder?.compile() ?? (query as CompiledQuery));
  if (!['SelectQueryNode', 'RawNode'].includes(compiled.query.kind) && !compiled.query.returning) throw noResultSet();
  const renames = builder && build('Kysely', () => usesCamelCase(builder));

  const open = async (): Promise<Statement> => ({
    ...(await (builder ? leaseKysely(builder, client as object, database) : database.lease(client as object))),
    sql: compiled.sql,
    params: compiled.parameters,
    describe: renames ? (column: Column): Column => ({ ...column, name: camelCase(column.name) }) : undefined,
  });
  return { name: tableName(compiled), batches: (context) => readStatement(database, open, context) };
}
