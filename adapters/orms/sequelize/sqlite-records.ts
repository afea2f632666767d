import type { Column } from '../../../packages/table/index.js';
import { queryFailed, type Reader } from '../../databases/shared/index.js';
import { sqlite3 } from '../../databases/sqlite/index.js';
import type { Query } from './driver.js';

/** On SQLite it is Sequelize, not the driver, that parses dates and JSON before a getter or hook sees them. */
export function sqliteReader(running: () => Query | undefined): Reader {
  function parse(value: unknown, { nativeType }: Column): unknown {
    const query = running();
    if (!query?.applyParsers || query.options.raw || !nativeType || typeof value !== 'string') return value;
    return query.applyParsers(nativeType, value);
  }
  return {
    ...sqlite3,
    async *read(query, context) {
      for await (const batch of sqlite3.read(query, context)) {
        const parsed = (record: unknown): unknown[] =>
          (record as unknown[]).map((value, at) => parse(value, batch.columns[at]));
        try {
          batch.records &&= Array.from(batch.records, parsed);
        } catch (error) {
          throw queryFailed(error);
        }
        yield batch;
      }
    },
  };
}
