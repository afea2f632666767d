import { RowcastError } from '../../../packages/core/index.js';
import type { TypeormQuery } from './driver.js';

function unsupported(what: string, remedy: string): RowcastError {
  return new RowcastError('UNSUPPORTED', `TypeORM needs a second query for ${what}, and an export runs one. ${remedy}`);
}

/** A copy of the builder whose one statement gives the rows that were asked for. */
export function rawQuery(original: TypeormQuery): TypeormQuery {
  if (original.expressionMap.queryType !== 'select') {
    throw new RowcastError('NO_RESULT_SET', 'Only a TypeORM SelectQueryBuilder can be exported.');
  }
  const query = original.clone();
  const map = query.expressionMap;
  // Otherwise primary keys are added to the selection.
  map.queryEntity = false;
  if (map.relationIdAttributes.length > 0 || map.relationCountAttributes?.length) {
    throw unsupported('mapped relation ids and counts', 'Select them with a join or a subquery.');
  }
  // With a join, TypeORM leaves skip and take out of the statement.
  if ((map.skip || map.take !== undefined) && map.joinAttributes.length > 0) {
    if (!map.joinAttributes.every(({ relation }) => relation?.isManyToOne || relation?.isOneToOne)) {
      throw unsupported(
        'skip and take with a join that may repeat rows',
        'Use offset and limit instead of skip and take.',
      );
    }
    map.offset ??= map.skip;
    map.limit ??= map.take;
  }
  return query;
}
