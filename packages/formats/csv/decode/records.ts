import { MAX_COLUMNS, RowcastError, readOptionName } from '../../../core/index.js';
import { checkLimit, type DecodeLimits } from '../../../sheet/index.js';
import type { RecordSplitter } from './record-splitter.js';

/** A file's text in pieces, from the start at each call. */
export type Text = () => AsyncIterable<string> | Iterable<string>;

/** A file's records, blank lines included, in runs. */
export async function* readRecords(
  text: Text,
  splitter: RecordSplitter,
  limits: DecodeLimits,
): AsyncGenerator<string[][]> {
  const checkSize = (size: number, row: number): void =>
    checkLimit(limits, 'partBytes', size, `Row ${row + 1} has too many characters`);
  const split = (piece: string, last: boolean): string[][] => {
    const mayBeLong = splitter.pending + piece.length > limits.partBytes;
    const run = splitter.push(piece, last, mayBeLong);
    for (let i = 0; i < run.length; i++) {
      if (mayBeLong) checkSize(run[i].join('').length, splitter.row - run.length + i);
      if (run[i].length <= MAX_COLUMNS) continue;
      const message = `A row has ${run[i].length} fields, and a sheet has ${MAX_COLUMNS} columns. Check ${readOptionName('csv.delimiter')}.`;
      throw new RowcastError('LIMIT_EXCEEDED', message);
    }
    checkSize(splitter.pending, splitter.row);
    return run;
  };
  for await (const piece of text()) yield split(piece, false);
  yield split('', true);
}

export function isBlank(record: readonly string[]): boolean {
  return record.every((field) => field.trim() === '');
}
