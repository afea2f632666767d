import { causesOf, type ErrorCode, isRecord, RowcastError } from '../core/index.js';

/** These pass unless their cause is known to last. */
const USUALLY_PASSING: readonly ErrorCode[] = [
  'TIMEOUT',
  'CONNECTION_FAILED',
  'DESTINATION_FAILED',
  'DESTINATION_CLOSED',
  'SOURCE_FAILED',
  'QUERY_FAILED',
  'SPOOL_FAILED',
  'DISK_FULL',
  'FILE_LOCKED',
  'DELIVERY_FAILED',
];

/** SQLSTATE classes: not supported, bad data, a write in a read-only transaction, no login, no such database, bad SQL. */
const LASTING_STATE = /^(?:0A|2[1238F]|25006|3[DF]|42|P0)/;
/** MySQL files its "too many connections for this user" under class 42. */
const PASSING_CODE = /^ER_(?:TOO_MANY_USER_CONNECTIONS|USER_LIMIT_REACHED)$/;
/** S3 gives these a status of 400, though they are about one request and not about the job. */
const PASSING_S3_ERROR = /^(?:RequestTimeout|BadDigest|XAmzContentSHA256Mismatch|IncompleteBody|ExpiredToken)$/;
const LASTING_CODE = /^(?:EACCES|EPERM|EROFS|ENOTDIR|EEXIST|SQLITE_(?:ERROR|READONLY|CORRUPT|NOTADB|CANTOPEN|AUTH))/;

function lasts({ code, sqlState, severity, name, $metadata }: Record<string, unknown>): boolean {
  if (PASSING_CODE.test(String(code))) return false;
  const status = isRecord($metadata) ? Number($metadata.httpStatusCode) : 0;
  if (status >= 400 && status < 500) return ![408, 409, 429].includes(status) && !PASSING_S3_ERROR.test(String(name));
  return LASTING_CODE.test(String(code)) || LASTING_STATE.test(String(severity ? code : sqlState));
}

/** Stands in for a cause that another process has judged to last. */
export const LASTING_CAUSE = new Error('Another try would fail in the same way.');

/** Whether trying again later may help. */
export function isPassing(error: unknown): boolean {
  if (!(error instanceof RowcastError) || !USUALLY_PASSING.includes(error.code)) return false;
  return error.cause !== LASTING_CAUSE && ![...causesOf(error)].some(lasts);
}

/** The same error, saying what it happened to. */
export function withSubject(subject: string, error: RowcastError, remedy?: string): RowcastError {
  const { code, message, sheet, row, column, cause } = error;
  return new RowcastError(code, `${subject}: ${message}${remedy ? `. ${remedy}` : ''}`, { sheet, row, column, cause });
}
