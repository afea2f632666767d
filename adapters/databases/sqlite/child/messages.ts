import { type ErrorCode, isError, messageOf, RowcastError } from '../../../../packages/core/index.js';
import type { ColumnBatch } from '../../../../packages/table/index.js';
import type { Query } from '../start-statement.js';

/** `start` and `next` are answered with a batch, until there is none. */
export type Request =
  | { kind: 'open'; path: string }
  | { kind: 'exec'; sql: string }
  | { kind: 'start'; query: Query }
  | { kind: 'next' }
  | { kind: 'stop' };

/** Each request gets one, in order. */
export interface Answer {
  batch?: ColumnBatch;
  failure?: Failure;
  inTransaction: boolean;
}

/** An error loses its class and its code on the way between processes. */
interface Failure {
  ours: boolean;
  message: string;
  code: unknown;
  cause?: Failure;
}

export function toFailure(error: unknown): Failure {
  const cause = isError(error) && error.cause !== undefined ? toFailure(error.cause) : undefined;
  return { ours: error instanceof RowcastError, message: messageOf(error), code: Object(error).code, cause };
}

export function toError({ ours, message, code, cause }: Failure): Error {
  const options = cause && { cause: toError(cause) };
  return ours
    ? new RowcastError(code as ErrorCode, message, options)
    : Object.assign(new Error(message, options), { code });
}
