import { redactUrl } from './passwords.js';
import { isError } from './realm.js';

/** Why a call failed. Codes are stable; `docs/reference/errors.md` explains each. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_SOURCE'
  | 'INVALID_VALUE'
  | 'INVALID_NAME'
  | 'INVALID_ADDRESS'
  | 'INVALID_FORMULA'
  | 'INVALID_STATE'
  | 'UNKNOWN_COLUMN'
  | 'UNKNOWN_SHEET'
  | 'UNKNOWN_TABLE'
  | 'SHEET_EXISTS'
  | 'OVERLAP'
  | 'UNSUPPORTED'
  | 'UNSUPPORTED_DRIVER'
  | 'MISSING_PACKAGE'
  | 'LIMIT_EXCEEDED'
  | 'DATA_LOSS'
  | 'ABORTED'
  | 'TIMEOUT'
  | 'CALLBACK_FAILED'
  | 'SOURCE_FAILED'
  | 'CONNECTION_FAILED'
  | 'QUERY_FAILED'
  | 'NO_RESULT_SET'
  | 'MULTIPLE_RESULT_SETS'
  | 'DESTINATION_FAILED'
  | 'DESTINATION_CLOSED'
  | 'FILE_LOCKED'
  | 'DISK_FULL'
  | 'SPOOL_FAILED'
  | 'READ_FAILED'
  | 'UNKNOWN_FORMAT'
  | 'ENCRYPTED_FILE'
  | 'TRUNCATED_FILE'
  | 'DAMAGED_FILE'
  | 'AMBIGUOUS_DATA'
  | 'INVALID_JOB_FILE'
  | 'JOB_RUNNING'
  | 'TOO_FEW_ROWS'
  | 'DELIVERY_FAILED'
  | 'TABLE_NOT_EMPTY'
  | 'INTERNAL';

/** Where something happened. `row` is the sheet's row, from zero; `column` is a column's name, or its letters. */
export interface Place {
  sheet?: string;
  row?: number;
  column?: string;
}

/** A database's URL may be given in the place of anything, such as a path, and its password must not reach a log. */
function withoutLogins(text: string): string {
  return text.replace(/\w+:\/\/[^\s,].*/, (url) => (/^\S*\*{3}/.test(url) ? url : redactUrl(url)));
}

/** The one error that rowcast throws. */
export class RowcastError extends Error implements Place {
  override readonly name: string = 'RowcastError';
  readonly code: ErrorCode;
  declare readonly sheet?: string;
  declare readonly row?: number;
  declare readonly column?: string;

  constructor(code: ErrorCode, message: string, details: Place & { cause?: unknown } = {}) {
    const { cause } = details;
    const keepsCause = cause !== undefined && !(isError(cause) && withoutLogins(cause.message) !== cause.message);
    super(withoutLogins(message), keepsCause ? { cause } : undefined);
    this.code = code;
    if (details.sheet !== undefined) this.sheet = details.sheet;
    if (details.row !== undefined) this.row = details.row;
    if (details.column !== undefined) this.column = details.column;
  }
}

export function messageOf(error: unknown): string {
  if (!isError(error)) return String(error);
  // Node reports a refused connection to a host with several addresses as an AggregateError without a message.
  return !error.message && 'errors' in error && Array.isArray(error.errors)
    ? messageOf(error.errors[0])
    : error.message;
}

/** Passes our own errors through, and wraps any other as `what: its message`. */
export function toRowcastError(error: unknown, code: ErrorCode, what: string, place: Place = {}): RowcastError {
  if (error instanceof RowcastError) return error;
  return new RowcastError(code, `${what}: ${messageOf(error)}`, { ...place, cause: error });
}

/** A value as a message shows it: quoted if text, and short. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') {
    const text = withoutLogins(value.slice(0, 1000));
    return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  }
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'object' && value !== null) return 'an object';
  return String(value);
}

/** An error, and then each of its causes. */
export function* causesOf(error: unknown): Generator<Record<string, unknown>> {
  let link = error;
  for (let depth = 0; depth < 8 && typeof link === 'object' && link !== null; depth++) {
    yield link as Record<string, unknown>;
    link = (link as Error).cause;
  }
}

/** The codes of an error and its causes: ours, Node's and the drivers'. */
export function codesOf(error: unknown): string[] {
  return [...causesOf(error)].flatMap(({ code }) => (typeof code === 'string' ? [code] : []));
}
