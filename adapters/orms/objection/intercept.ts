import { RowcastError } from '../../../packages/core/index.js';
import type { KnexBuilder, ObjectionQuery } from './driver.js';

/** The knex query that Objection is about to run, and the builder that made it. */
export interface Intercepted {
  knexQuery: KnexBuilder;
  builder: ObjectionQuery;
}

/**
 * `toKnexQuery` skips `beforeFind` and `runBefore`, which is where applications keep tenant and soft-delete filters. So
 * the query really is executed, up to where Objection awaits knex. That wait never ends, and holds no resource.
 */
export function intercept(query: ObjectionQuery): Promise<Intercepted> {
  return new Promise((resolve, reject) => {
    let running: ObjectionQuery | undefined;
    const copy = query.clone().onBuildKnex((knexBuilder, builder) => {
      // A hook may run a copy of the builder, through asFindQuery().
      if (builder !== running) return;
      Reflect.set(knexBuilder, 'then', () => resolve({ knexQuery: knexBuilder, builder }));
    });
    const { clone } = copy;
    copy.clone = () => {
      running = clone.call(copy);
      return running;
    };
    copy
      .execute()
      .then((result) => {
        // none() and cancelQuery() answer without the database, which still knows the columns.
        if (result === undefined || (Array.isArray(result) && result.length === 0)) {
          return resolve({ knexQuery: query.toKnexQuery().limit(0), builder: query });
        }
        const message =
          'The Objection query was answered without the database. Await it, and pass the result to exportRows.';
        throw new RowcastError('UNSUPPORTED', message);
      })
      .catch(reject);
  });
}
