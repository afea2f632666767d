import { type ByteSink, messageOf, RowcastError } from '../../core/index.js';
import { isDiskFull, systemCode } from '../files.js';
import type { FileOptions } from '../options.js';

/** One kind of destination. It ends with `commit` or, after any failure, with `abandon`. */
export interface Target extends ByteSink {
  /** The path, whose extension picks the format. */
  readonly path?: string;
  /** Whether it is a response whose headers have left. */
  readonly headersSent?: boolean;
  /** How many bytes are worth a write. */
  readonly threshold: number;
  /** Finds what is wrong with the destination before any query runs. */
  open(options: FileOptions): Promise<void>;
  commit(): Promise<void>;
  /** Never rejects. */
  abandon(failure: RowcastError): Promise<void>;
}

/** More than any format writes ahead of its first rows, so a query that fails leaves a response untouched. */
export const STREAM_THRESHOLD = 16 * 1024;

const CLOSED_CODES = [
  'EPIPE',
  'EOF',
  'ECONNRESET',
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_WRITE_AFTER_END',
];

export function closedEarly(cause: unknown): RowcastError {
  return new RowcastError('DESTINATION_CLOSED', 'The destination was closed before the file was complete.', {
    cause: cause ?? new Error('Premature close'),
  });
}

/** `name` is a path, or words such as `the stream`. */
export function writeFailure(cause: unknown, name: string): RowcastError {
  if (cause instanceof RowcastError) return cause;
  if (cause == null || CLOSED_CODES.includes(systemCode(cause))) return closedEarly(cause);
  if (isDiskFull(cause)) {
    return new RowcastError(
      'DISK_FULL',
      `Cannot write ${name}: the disk is full. Free some space, or write elsewhere.`,
      {
        cause,
      },
    );
  }
  return new RowcastError('DESTINATION_FAILED', `Cannot write ${name}: ${messageOf(cause)}`, { cause });
}
