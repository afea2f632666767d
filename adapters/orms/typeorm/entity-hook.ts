import { messageOf, toRowcastError } from '../../../packages/core/index.js';
import type { ReadContext } from '../../../packages/table/index.js';
import { fingerprint, ORIGIN, type ResponseHook, type Row } from '../../hooks/index.js';
import { fillUnseen, flatten, settersOf } from '../shared/index.js';
import type { ColumnMetadata, DataSource, EntityMetadata, QueryRunner, TypeormQuery } from './driver.js';
import { type EntityNode, entityTree, hydrate } from './entity-tree.js';
import type { Property } from './properties.js';

function hasListeners({ target, afterLoadListeners }: EntityMetadata, { subscribers }: DataSource): boolean {
  const fits = (wanted: unknown): boolean =>
    !wanted || wanted === Object || wanted === target || Object.prototype.isPrototypeOf.call(wanted, target as object);
  return afterLoadListeners.length > 0 || subscribers.some((each) => each.afterLoad && fits(each.listenTo?.()));
}

function hasOwnCode(target: unknown, columns: readonly ColumnMetadata[]): boolean {
  if (typeof target !== 'function') return false;
  const setters = settersOf(target.prototype);
  return 'toJSON' in target.prototype || columns.some(({ propertyName }) => setters.includes(propertyName));
}

/** Whether an entity may show something else than its columns. If not, none need be made. */
export function changesEntities(properties: readonly Property[], query: TypeormQuery, source: DataSource): boolean {
  return [...new Set(properties.map(({ alias }) => alias.metadata))]
    .flatMap((metadata) => [metadata, ...metadata.childEntityMetadatas])
    .some(
      (metadata) =>
        hasOwnCode(metadata.target, metadata.columns) ||
        metadata.allEmbeddeds.some(({ type, columns }) => hasOwnCode(type, columns)) ||
        (query.expressionMap.callListeners && hasListeners(metadata, source)),
    );
}

/** Runs transformers, `afterLoad` and `toJSON`. `decode` runs the transformers alone. */
export function entityHook(
  properties: readonly Property[],
  query: TypeormQuery,
  source: DataSource,
  context: ReadContext,
  decode?: ResponseHook['run'],
): ResponseHook['run'] {
  const { joinAttributes, mainAlias, callListeners } = query.expressionMap;
  let roots: EntityNode[] | undefined;
  let present: Property[] = [];

  async function load(rows: Row[], runner: QueryRunner): Promise<Row[]> {
    if (!roots) {
      present = properties.filter(({ name }) => name in rows[0]);
      roots = entityTree(present, joinAttributes, mainAlias);
    }
    const others = Object.keys(rows[0]).filter((key) => !present.some(({ name }) => name === key));
    const loaded = rows.map((): Row => ({}));
    const flat = rows.map(
      (row): Row => ({ [ORIGIN]: row, ...Object.fromEntries(others.map((key) => [key, row[key]])) }),
    );
    for (const root of roots) {
      const entities = rows.map((row, index) => hydrate(root, row, loaded[index], source, runner));
      if (callListeners)
        await runner.broadcaster.broadcast(
          'Load',
          root.alias.metadata,
          entities.filter((entity) => entity !== null),
        );
      for (const [index, entity] of entities.entries()) flatten(entity, root.shape, flat[index]);
      fillUnseen(root.shape, flat[0]);
    }
    // TypeORM makes a string of a date, for one. That is no change of the application's, so the SQL type stays.
    for (const [index, row] of flat.entries()) {
      for (const [name, print] of Object.entries(loaded[index])) {
        if (name in row && Object.is(fingerprint(row[name]), print)) row[name] = rows[index][name];
      }
    }
    return flat;
  }

  return async (rows, isUntouched) => {
    // The export's own runner is released with the last row, which may be before its hooks have run.
    const runner = query.queryRunner ?? source.createQueryRunner(source.defaultReplicationModeForReads?.() ?? 'slave');
    try {
      return await load(rows, runner);
    } catch (error) {
      if (!present.every(({ isRenamed }) => isRenamed))
        throw toRowcastError(error, 'CALLBACK_FAILED', 'A hook of a TypeORM entity failed');
      // TypeORM itself makes no entity of such a query, so its hooks were never meant for these few columns.
      const message = `The query gives its columns aliases, and the entity's hooks failed on them (${messageOf(error)}), so the file may show what they hide. Select the properties that the hooks need, or turn them off with callListeners(false).`;
      context.warn?.('HOOK_SKIPPED', message);
      return decode?.(rows, isUntouched) ?? rows;
    } finally {
      if (!query.queryRunner) await runner.release();
    }
  };
}
