import { pipeline, Readable } from 'node:stream';
import type { Options } from 'csv-parse';
import { loadPackage, MAX_COLUMNS, messageOf, RowcastError } from '../../../core/index.js';
import { checkLimit, type DecodeLimits, damagedFile, truncatedFile } from '../../../sheet/index.js';

/** How a file is split into fields. */
export interface Layout {
  delimiter: string;
  /** Whether each delimiter is followed by a space that is no part of the field. */
  spaced: boolean;
  /** Whether the first line is Excel's `sep=`. */
  declared: boolean;
}

export function parserOptions({ delimiter, spaced, declared }: Layout): Options {
  return {
    delimiter: spaced ? [`${delimiter} `, delimiter] : delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    from_line: declared ? 2 : 1,
  };
}

function explain(error: unknown, row: number, limits: DecodeLimits): RowcastError {
  if (error instanceof RowcastError) return error;
  const { code } = error as { code?: string };
  if (code === 'CSV_QUOTE_NOT_CLOSED') return truncatedFile(`a quote that opens in row ${row + 1} never closes`);
  if (code === 'CSV_MAX_RECORD_SIZE')
    checkLimit(limits, 'partBytes', limits.partBytes + 1, `Row ${row + 1} has too many bytes`);
  return damagedFile(messageOf(error), { row, cause: error });
}

/** A file's records, blank lines included, in runs. */
export async function* readRecords(
  utf8: AsyncIterable<Buffer>,
  layout: Layout,
  limits: DecodeLimits,
): AsyncGenerator<string[][]> {
  const { parse } = await loadPackage('csv-parse', () => import('csv-parse'));
  const parser = parse({ ...parserOptions(layout), max_record_size: Math.min(limits.partBytes, 2 ** 31) });
  try {
    for await (const first of pipeline(Readable.from(utf8, { highWaterMark: 1 }), parser, () => {})) {
      const run: string[][] = [];
      for (let record: string[] | null = first; record !== null; record = run.length < 1024 ? parser.read() : null) {
        if (record.length > MAX_COLUMNS) {
          const message = `A row has ${record.length} fields, and a sheet has ${MAX_COLUMNS} columns. Check csv.delimiter.`;
          throw new RowcastError('LIMIT_EXCEEDED', message);
        }
        // DOS programs end a file with Ctrl-Z.
        run.push(record.length === 1 && record[0] === '\x1a' ? [] : record);
      }
      yield run;
    }
  } catch (error) {
    throw explain(error, parser.info.records, limits);
  }
}
