import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { ReadContext, TableSource } from '../../../packages/table/index.js';
import { databaseOf } from '../../databases/index.js';
import { noResultSet, type Reader } from '../../databases/shared/index.js';
import { build, readStatement, type Statement, unsupportedDriver } from '../shared/index.js';
import { isCamelCase, withCamelKeys } from './camel-case.js';
import type { CompiledQuery, Kysely, KyselyBuilder } from './driver.js';
import { leaseKysely } from './hold-connection.js';
import { pluginHook } from './plugin-hook.js';
import { builderPlugins, instancePlugins } from './plugins.js';

/** A builder, a raw query, or what `compile()` made of either. */
export function isKyselyQuery(query: unknown): query is KyselyBuilder | CompiledQuery {
  if (!isRecord(query)) return false;
  if (typeof query.compile === 'function') return typeof query.toOperationNode === 'function';
  return typeof query.sql === 'string' && Array.isArray(query.parameters) && isRecord(query.query);
}

export function isKysely(db: unknown): db is Kysely {
  return isRecord(db) && typeof db.getExecutor === 'function' && typeof db.selectFrom === 'function';
}

/** A compiled query may have no plugin at all behind it, so its warning does not fail `strict`. */
function reportUnknownPlugins(context: ReadContext, isCompiled: boolean): void {
  const risk =
    'so none was run on its rows, and the file may show what one hides. Give { client, query, db }, with the Kysely instance as db.';
  if (isCompiled) context.warn?.('OPTION_IGNORED', `A compiled Kysely query does not carry its plugins, ${risk}`);
  else context.warn?.('HOOK_SKIPPED', `The plugins of the Kysely query cannot be reached, ${risk}`);
}

function tableName({ query }: CompiledQuery): string | undefined {
  const [from, other] = query.from?.froms ?? [];
  return other ? undefined : (from?.node ?? from)?.table?.identifier.name;
}

export function kyselySource(query: KyselyBuilder | CompiledQuery, client: unknown, db?: Kysely): TableSource {
  if (client === undefined) {
    const message =
      "Kysely keeps its connection private. Give { client, query }, with the pool or database of Kysely's dialect.";
    throw new RowcastError('INVALID_SOURCE', message);
  }
  if ('isRawBuilder' in query) {
    throw new RowcastError(
      'INVALID_SOURCE',
      'A raw Kysely query must be compiled for a dialect first. Pass sql`...`.compile(db).',
    );
  }
  const database = databaseOf(client);
  if (!database) throw unsupportedDriver('Kysely', "As client, give the pool or database of Kysely's dialect.");
  const builder = 'compile' in query ? query : undefined;
  const compiled = build('Kysely', () => builder?.compile() ?? (query as CompiledQuery));
  if (!['SelectQueryNode', 'RawNode'].includes(compiled.query.kind) && !compiled.query.returning) throw noResultSet();
  const plugins = (builder && builderPlugins(builder)) ?? (db && instancePlugins(db, compiled));
  const holder = plugins?.bare ?? builder;
  const active = plugins?.active ?? [];
  const camel = active.length === 1 && isCamelCase(active[0]) ? active[0] : undefined;
  const hooked = active.length > 0 && !camel ? plugins : undefined;

  async function open(database: Reader): Promise<Statement> {
    const lease = await (holder ? leaseKysely(holder, client as object, database) : database.lease(client as object));
    const { config } = lease.connection as { config?: { timezone?: unknown } };
    return {
      ...lease,
      sql: compiled.sql,
      params: compiled.parameters,
      describe: camel && ((column) => ({ ...column, name: camel.camelCase(column.name) })),
      hook: hooked && pluginHook(hooked, builder, config?.timezone),
    };
  }
  return {
    name: tableName(compiled),
    discovers: hooked !== undefined,
    async *batches(context) {
      if (!plugins) reportUnknownPlugins(context, !builder);
      const batches = readStatement(database, () => open(database), context);
      // SQLite's driver leaves JSON as text, which the plugin does not look into.
      yield* camel && database.dialect !== 'sqlite' ? withCamelKeys(batches, camel) : batches;
    },
  };
}
