import { RowcastError } from '../../../packages/core/index.js';
import { noResultSet } from '../../databases/shared/index.js';
import { type Field, fieldsOf } from './fields.js';

interface RelationalEntry {
  tsKey: string;
  field: object;
  isJson: boolean;
}

/** The slice of Drizzle's query builders that is used. */
export interface DrizzleQuery {
  toSQL(): { sql: string; params: unknown[] };
  getSQL(): object;
  session?: { client?: unknown; logger?: { logQuery(sql: string, params: unknown[]): void } };
  config?: { table?: object; fields?: object; returning?: { path: string[]; field: object }[] };
  /** These two belong to `db.query.orders.findMany()`. */
  table?: object;
  _toSQL?(): { query: { selection: RelationalEntry[] } };
}

export function tableName(query: DrizzleQuery): string | undefined {
  const table = (query._toSQL ? query.table : query.config?.table) as Record<symbol, string> | undefined;
  return table?.[Symbol.for('drizzle:OriginalName')];
}

export function selectedFields(query: DrizzleQuery): Field[] {
  const statement = query.getSQL();
  if (query._toSQL) {
    const { selection } = query._toSQL().query;
    const relation = selection.find(({ isJson }) => isJson);
    if (!relation) return selection.flatMap(({ tsKey, field }) => fieldsOf({ [tsKey]: field }, statement));
    const message = `Drizzle's "with" nests the rows of ${relation.tsKey}, which a sheet cannot hold. Use select() with a join.`;
    throw new RowcastError('UNSUPPORTED', message);
  }
  const { fields, returning } = query.config ?? {};
  if (fields) return fieldsOf(fields, statement);
  // MySQL has no RETURNING. What Drizzle calls so there is worked out from the insert's id.
  if (!returning || !/ returning /.test(query.toSQL().sql)) throw noResultSet();
  return returning.flatMap(({ path, field }) => fieldsOf({ [path.join('.')]: field }, statement));
}
