import type { ColumnBatch, ReadContext } from '../../../packages/table/index.js';
import { CursorQuery, positionalParams } from '../postgres-cursor/index.js';
import { type DatabaseAdapter, type SqlQuery, streamQuery } from '../shared/index.js';
import { DeclaredCursor } from './declared-cursor.js';
import { isPglite, type Parsers } from './driver.js';
import { leasePglite, type Session } from './lease.js';

async function* readPglite(query: SqlQuery<Session>, context: ReadContext): AsyncGenerator<ColumnBatch> {
  const params = positionalParams(query);
  yield* streamQuery(query, context, ({ connection }, queue) => {
    const cursor = new DeclaredCursor(connection, query.sql, params, query.options?.parsers as Parsers | undefined);
    return new CursorQuery(cursor, queue, context, query.wantsRecords);
  });
}

export const pglite: DatabaseAdapter = {
  dialect: 'postgres',
  knexDrivers: [],
  owns: isPglite,
  lease: leasePglite,
  read: readPglite,
};
