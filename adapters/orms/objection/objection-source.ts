import { isRecord, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { TableSource } from '../../../packages/table/index.js';
import { untilAborted } from '../../rows/index.js';
import { hasResponseHook, knexSource } from '../knex/index.js';
import { awaitsResult, build } from '../shared/index.js';
import type { ObjectionQuery } from './driver.js';
import { intercept } from './intercept.js';
import { changesRows, modelRows } from './model-rows.js';

export function isObjectionQuery(query: unknown): query is ObjectionQuery {
  return isRecord(query) && typeof query.toKnexQuery === 'function' && typeof query.modelClass === 'function';
}

function checkOneStatement(query: ObjectionQuery): void {
  if (!query.isFind())
    throw new RowcastError(
      'NO_RESULT_SET',
      'Only an Objection find query can be exported, not an insert, an update or a delete.',
    );
  if (query.hasWithGraph()) {
    const message =
      'An Objection graph nests its rows, which a sheet cannot hold. Use joinRelated() and select the columns.';
    throw new RowcastError('UNSUPPORTED', message);
  }
  if (query.has('runAfter') || query.context().runAfter) {
    const message =
      'runAfter and throwIfNotFound need the whole result, and an export streams it. Leave them out, or pass pages of models to exportRows.';
    throw new RowcastError('UNSUPPORTED', message);
  }
}

export function objectionSource(original: ObjectionQuery): TableSource {
  const query = original.clone();
  checkOneStatement(query);
  const hasKnexHook = build('Objection', () => hasResponseHook(query.knex().client));
  return {
    name: query.modelClass().getTableName().split('.').at(-1),
    discovers: changesRows(query) || hasKnexHook,
    async *batches(context) {
      if (awaitsResult(query, 'execute')) {
        const message = `The query builder of ${query.modelClass().name} works on the result in its own execute(), which an export cannot run, so the file may show what that hides. Move the work to $afterFind, or pass pages of models to exportRows.`;
        context.warn?.('HOOK_SKIPPED', message);
      }
      const { knexQuery, builder } = await untilAborted(intercept(query), context.signal).catch((error) => {
        throw toRowcastError(error, 'QUERY_FAILED', 'Objection cannot build the query');
      });
      // A hook may have added to the query.
      checkOneStatement(builder);
      // first() takes its row after the query, and a sheet would get them all.
      if (builder.has('first') && builder !== query) knexQuery.limit(1);
      const mapRows = changesRows(builder) ? modelRows.bind(undefined, builder) : undefined;
      yield* knexSource(knexQuery, mapRows).batches(context);
    },
  };
}
