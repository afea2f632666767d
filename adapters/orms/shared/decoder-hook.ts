import { toRowcastError } from '../../../packages/core/index.js';
import type { ResponseHook } from '../../hooks/index.js';

export type Decoder = (value: unknown) => unknown;

/** Runs the application's decoders on their columns. The other columns keep the database's own bytes. */
export function decoderHook(
  decoders: ReadonlyMap<string, Decoder>,
  offsetAt: ResponseHook['offsetAt'],
): ResponseHook | undefined {
  if (decoders.size === 0) return undefined;
  return {
    offsetAt,
    emptyColumns: (columns) => columns,
    async run(rows) {
      for (const [column, decode] of decoders) {
        try {
          for (const row of rows) if (column in row) row[column] = decode(row[column]);
        } catch (error) {
          throw toRowcastError(error, 'CALLBACK_FAILED', `The decoder of column "${column}" failed`, { column });
        }
      }
      return rows;
    },
  };
}
