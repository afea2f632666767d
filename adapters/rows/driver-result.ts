import { isPlainObject, isRecord, RowcastError } from '../../packages/core/index.js';

/** The rows that a driver returned inside something else. */
export interface DriverResult {
  rows: readonly object[];
  /** The columns' names, where the driver gave them. */
  names?: readonly string[];
}

interface Field {
  name: string;
}

/** The column definitions of mysql2, mysql, pg and PGlite. */
function isFieldList(value: unknown): value is Field[] {
  const isField = (field: unknown): boolean =>
    isRecord(field) && typeof field.name === 'string' && ('orgTable' in field || 'dataTypeID' in field);
  return Array.isArray(value) && value.length > 0 && value.every(isField);
}

/** The result object of pg or PGlite. */
export function isResultObject(value: unknown): value is { rows: object[]; fields: Field[] } {
  if (!isRecord(value) || !Array.isArray(value.rows)) return false;
  return isFieldList(value.fields) || (Array.isArray(value.fields) && 'command' in value && 'rowCount' in value);
}

/** What the drivers of MySQL give for a statement without rows, and after those of a procedure. */
export function isOutcome(item: object): boolean {
  const fits = 'affectedRows' in item && 'insertId' in item && ('warningStatus' in item || 'warningCount' in item);
  return fits && !isPlainObject(item);
}

export function severalResults(): RowcastError {
  const message = "The data is a list of a driver's results, and not of rows. Give the rows of one result.";
  return new RowcastError('INVALID_SOURCE', message);
}

const named = (rows: object[], fields: Field[]): DriverResult => ({ rows, names: fields.map(({ name }) => name) });

/** mysql2's `[rows, fields]`, and Sequelize's `[rows, metadata]`, whose second part is or holds the first. */
function ofPair([rows, second]: unknown[]): DriverResult | undefined {
  if (!Array.isArray(rows)) return undefined;
  if (isFieldList(second)) return named(rows, second);
  if (Array.isArray(second) && second.some(isFieldList)) throw severalResults();
  if (isResultObject(second)) return named(rows, second.fields);
  return second === rows && rows.every(isPlainObject) ? { rows } : undefined;
}

/** Results like those of libSQL, sql.js and oracledb, which would pass for frames with a column of names and one of JSON. */
function withColumnList(data: object): DriverResult | undefined {
  const { columns, fields, metaData = fields, rows, values } = data as Record<string, unknown>;
  const names = Array.isArray(metaData) ? metaData.map((field) => field?.name) : columns;
  const list = rows ?? values;
  if (!Array.isArray(names) || names.length === 0 || !names.every((name) => typeof name === 'string')) return undefined;
  const fits = (row: unknown): boolean =>
    Array.isArray(row) ? row.length === names.length : isRecord(row) && names.every((name) => name in row);
  return Array.isArray(list) && list.every(fits) ? { rows: list, names } : undefined;
}

export function driverResult(data: object): DriverResult | undefined {
  if (Array.isArray(data)) return data.length === 2 ? ofPair(data) : undefined;
  if (isResultObject(data)) return named(data.rows, data.fields);
  const listed = withColumnList(data);
  if (listed) return listed;
  // Kysely's result, which would pass for a frame with one column of JSON.
  if (!isPlainObject(data) || !Array.isArray(data.rows) || data.rows.length === 0) return undefined;
  const alone = Object.values(data).every((value) => value === data.rows || Object(value) !== value);
  return alone && data.rows.every(isPlainObject) ? { rows: data.rows } : undefined;
}
