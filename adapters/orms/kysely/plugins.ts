import { isRecord } from '../../../packages/core/index.js';
import type { CompiledQuery, Executor, Kysely, KyselyBuilder, KyselyPlugin } from './driver.js';

export interface Plugins {
  /** Those that may change a result. */
  active: readonly KyselyPlugin[];
  /** What plugins know the query by. */
  queryId: unknown;
  /** A builder on the query's connection or transaction, with no plugin to see what we run on it. */
  bare: KyselyBuilder;
}

const IDLE: KyselyPlugin = { transformQuery: ({ node }) => node, transformResult: async ({ result }) => result };

/** Sources, without white space, of a `transformResult` that only returns its result. */
const IDLE_SOURCES = [
  /^(async)?(transformResult|function)?\(?(?<name>\w+)\)?(=>)?(\{return)?(Promise\.resolve\()?\k<name>\.result\)?;?\}?$/,
  /^(async)?(transformResult|function)?\(\{result\}\)(=>)?(\{return)?(Promise\.resolve\()?result\)?;?\}?$/,
];

/** Every plugin must have a `transformResult`, also one that only changes queries. */
function isActive(plugin: KyselyPlugin): boolean {
  const source = String(plugin.transformResult).replace(/\s+/g, '');
  return !IDLE_SOURCES.some((pattern) => pattern.test(source));
}

/**
 * A builder keeps its executor in a private field, and has no way to run its plugins without a statement. But each new
 * builder freezes its fields, so `Object.freeze` is watched for the length of one synchronous call.
 */
function fieldsOf(builder: KyselyBuilder): { executor: Executor; queryId: unknown } | undefined {
  const { freeze } = Object;
  let fields: unknown;
  const watch = (value: unknown): unknown => {
    if (isRecord(value) && isRecord(value.executor) && Array.isArray(value.executor.plugins)) fields = value;
    return freeze(value);
  };
  if (!Reflect.set(Object, 'freeze', watch)) return undefined;
  try {
    builder.withPlugin(IDLE);
  } finally {
    Object.freeze = freeze;
  }
  return fields as ReturnType<typeof fieldsOf>;
}

export function builderPlugins(builder: KyselyBuilder): Plugins | undefined {
  const fields = fieldsOf(builder);
  if (!fields) return undefined;
  const { executor, queryId } = fields;
  const bare = Reflect.construct(builder.constructor, [{ ...fields, executor: executor.withoutPlugins() }]);
  return { active: executor.plugins.filter(isActive), queryId, bare };
}

export function instancePlugins(db: Kysely, { queryId = {} }: CompiledQuery): Plugins {
  return {
    active: db.getExecutor().plugins.filter(isActive),
    queryId,
    bare: db.withoutPlugins().selectFrom('rowcast'),
  };
}
