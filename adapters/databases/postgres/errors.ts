import { RowcastError } from '../../../packages/core/index.js';
import { connectionLost, multipleResultSets, queryFailed } from '../shared/index.js';
import type { PgError } from './driver.js';

/**
 * Class 57P is an operator's doing, such as pg_terminate_backend or a shutdown. pgbouncer tells of a server that has gone
 * with 08P01, and unlike PostgreSQL names no routine.
 */
export function isTerminated(error: unknown): boolean {
  const { code, routine } = (error ?? {}) as PgError;
  return String(code).startsWith('57P') || (code === '08P01' && routine === undefined);
}

function placeIn(sql: string, position: number): string {
  const lines = [...sql]
    .slice(0, position - 1)
    .join('')
    .split(/\r\n?|\n/);
  return ` (line ${lines.length}, column ${[...lines[lines.length - 1]].length + 1})`;
}

export function translate(error: unknown, sql: string): RowcastError {
  const { code, routine, position, hint } = error as PgError;
  if (code === '42601' && routine === 'exec_parse_message') return multipleResultSets(error);
  if (isTerminated(error)) return connectionLost(error);
  const failure = queryFailed(error);
  if (!position && !hint) return failure;
  const place = position ? placeIn(sql, Number(position)) : '';
  return new RowcastError(failure.code, `${failure.message}${place}.${hint ? ` Hint: ${hint}` : ''}`, { cause: error });
}
