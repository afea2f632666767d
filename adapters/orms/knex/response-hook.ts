import { describeValue, isRecord, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { ResponseHook, Row } from '../../hooks/index.js';
import { driverZone, overrides } from '../shared/index.js';
import type { KnexBuilder, KnexClient, KnexStatement } from './driver.js';

/** What a library on top of knex does to rows after knex's own hook. */
export type RowMapper = (rows: Row[]) => Promise<Row[]>;

function toRows(response: unknown): Row[] {
  if (Array.isArray(response)) {
    const rows = response.filter((row) => row !== null && row !== undefined);
    if (rows.every(isRecord)) return rows;
  }
  const message = `knex's postProcessResponse was given an array of rows, and must give one back, not ${Array.isArray(response) ? 'an array of other values' : describeValue(response)}.`;
  throw new RowcastError('CALLBACK_FAILED', message);
}

/**
 * Awaiting `knex.raw` shows the hook the driver's whole response, and streaming it shows rows. A hook may be written
 * for either, so one that does nothing with the rows, or fails on them, is offered the response too.
 */
function rawRunner(call: (response: unknown) => Promise<unknown>, driver: string): ResponseHook['run'] {
  const isPg = /^(?:pg|cockroachdb)/.test(driver);
  const asResponse = async (rows: Row[]): Promise<Row[]> => {
    const fields = Object.keys(rows[0] ?? {}).map((name) => ({ name }));
    const response = await call(isPg ? { command: 'SELECT', rowCount: rows.length, rows, fields } : [rows, fields]);
    if (isRecord(response)) return toRows(response.rows);
    return toRows(!isPg && Array.isArray(response) && response.length === 2 ? response[0] : response);
  };
  return async (rows, isUntouched) => {
    let processed: Row[];
    try {
      processed = toRows(await call([...rows]));
    } catch (error) {
      if (!isUntouched(rows)) throw error;
      return asResponse(rows).catch(() => Promise.reject(error));
    }
    return isUntouched(processed) ? asResponse(rows).catch(() => processed) : processed;
  };
}

function runner(query: KnexBuilder, { method }: KnexStatement): ResponseHook['run'] {
  const { client } = query;
  const context = query.queryContext();
  const call = async (response: unknown): Promise<unknown> => {
    try {
      return await client.postProcessResponse(response, context);
    } catch (error) {
      throw toRowcastError(error, 'CALLBACK_FAILED', "knex's postProcessResponse failed");
    }
  };
  if (method === 'raw' && !client.driverName.endsWith('sqlite3')) return rawRunner(call, client.driverName);
  if (method === 'first') return async ([row]) => toRows([await call(row)]);
  if (method !== 'pluck') return async (rows) => toRows(await call([...rows]));
  return async (rows) => {
    const [name] = Object.keys(rows[0]);
    const values = await call(rows.map((row) => row[name]));
    return toRows(Array.isArray(values) ? values.map((value) => ({ [name]: value })) : values);
  };
}

export function hasResponseHook(client: KnexClient): boolean {
  return Boolean(client.config.postProcessResponse) || overrides(client, 'postProcessResponse');
}

export function responseHook(
  query: KnexBuilder,
  statement: KnexStatement,
  mapRows?: RowMapper,
): ResponseHook | undefined {
  const own = hasResponseHook(query.client) ? runner(query, statement) : undefined;
  const run: ResponseHook['run'] | undefined =
    own && mapRows ? async (rows, isUntouched) => mapRows(await own(rows, isUntouched)) : (own ?? mapRows);
  if (!run) return undefined;
  const { nestTables, rowsAsArray, rowMode, timezone } = { ...query.client.connectionSettings, ...statement.options };
  if (nestTables || rowsAsArray || rowMode) {
    const message =
      "postProcessResponse would not get the rows that it expects under nestTables, rowsAsArray or rowMode. Turn that off for this query, with knex's .options().";
    throw new RowcastError('UNSUPPORTED', message);
  }
  return { run, offsetAt: driverZone(query.client.driverName === 'mysql2' ? timezone : undefined) };
}
