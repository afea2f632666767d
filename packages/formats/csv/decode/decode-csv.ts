import { StringDecoder } from 'node:string_decoder';
import { readOptionName } from '../../../core/index.js';
import {
  type ByteSource,
  chunksOf,
  type DecodeContext,
  type DecodedBook,
  type DecodedRow,
  emptyLayout,
} from '../../../sheet/index.js';
import { once, toUtf8 } from '../../shared/index.js';
import { USUAL_NULL_MARKS } from './column-profile.js';
import { chooseWays } from './column-types.js';
import { type CsvFile, chooseDialect } from './dialect.js';
import { chooseEncoding } from './encoding.js';
import { type FieldReader, readRow, typedReader } from './field-readers.js';
import type { CsvReadOptions } from './options.js';
import { type NullMarks, RecordSplitter, type Tally } from './record-splitter.js';
import { readRecords } from './records.js';
import { type Survey, surveyRecords } from './survey.js';

export interface CsvRequest {
  /** The name of the one sheet. */
  sheet: string;
  options: CsvReadOptions;
  /** The row that holds the header, or `false` for none. Default: it is looked for. */
  headerRow?: number | false;
}

/** Excel's way to name the delimiter. The line is no row. */
const SEP_LINE = /^"?sep=(.)"?[\t;,]*(?:\r\n?|\n|$)/iu;
const HEAD_CHARACTERS = 16 * 1024;

async function openText(
  source: ByteSource,
  encoding: string,
): Promise<Pick<CsvFile, 'text' | 'head' | 'short' | 'declared'>> {
  let declared: string | undefined;
  async function* text(): AsyncGenerator<string> {
    const decoder = new StringDecoder();
    let first = true;
    for await (const chunk of toUtf8(chunksOf(source), () => encoding)) {
      const piece = decoder.write(chunk);
      if (first) declared = SEP_LINE.exec(piece)?.[1];
      yield first ? piece.replace(SEP_LINE, '') : piece;
      first = false;
    }
    yield decoder.end();
  }
  let head = '';
  for await (const piece of text()) {
    head += piece;
    if (head.length <= HEAD_CHARACTERS) continue;
    const lineEnd = head.slice(HEAD_CHARACTERS).search(/[\r\n]/);
    return { text, head: lineEnd < 0 ? head : head.slice(0, HEAD_CHARACTERS + lineEnd), short: false, declared };
  }
  return { text, head, short: true, declared };
}

function reportRows({ warnings, sheet, options }: CsvFile, { width, rows, short, long, hashed, aside }: Survey): void {
  const first = `the table's first row, which has ${width}`;
  const check = `If that is not meant, check ${readOptionName('csv.delimiter')}, ${readOptionName('csv.quote')} and ${readOptionName('the header option')}.`;
  const warn = (topic: string, { count, row }: Tally, fault: string): void => {
    if (count > 0) warnings.add('ROWS_MALFORMED', `Row ${row + 1} ${fault}`, { sheet, row, count, topic });
  };
  warn('short', short, `has fewer fields than ${first}, so its last columns are empty. ${check}`);
  warn('long', long, `has more fields than ${first}, so its last values have no header. ${check}`);
  if (aside.count > 0) {
    const message = `Row ${aside.row + 1} looks like totals, units or a remark, and is read as a row like the others. Leave it out if it is not data.`;
    warnings.add('VALUE_GUESSED', message, { sheet, row: aside.row, count: aside.count, topic: 'aside' });
  }
  if (options.comment === undefined && hashed.count * 2 < rows)
    warn(
      'hashed',
      hashed,
      `starts with # and is read as data. If it is a comment, set ${readOptionName('csv.comment')} to #.`,
    );
}

export async function decodeCsv(source: ByteSource, context: DecodeContext, request: CsvRequest): Promise<DecodedBook> {
  const { sheet, options, headerRow } = request;
  const { limits, warnings } = context;
  const file = { ...context, sheet, options, ...(await openText(source, await chooseEncoding(source, context))) };
  const { dialect, findings } = await chooseDialect(file);
  const records = (nulls?: NullMarks): AsyncIterable<string[][]> =>
    readRecords(file.text, new RecordSplitter(dialect, nulls), limits);
  const marks = options.null === undefined ? undefined : [options.null].flat();
  const nullMarks = options.inferTypes === false ? undefined : new Set(marks ?? USUAL_NULL_MARKS);
  const survey = once(async () => {
    const found = await surveyRecords(records(), { headerRow, nullMarks });
    reportRows(file, found);
    return found;
  });
  const plan = once(async (): Promise<(FieldReader | undefined)[]> => {
    const { profiles } = await survey();
    // In a file of one column, commas outside quotes are at home, as they are between semicolons.
    const delimiter = dialect.delimiter || (findings.quoted.count > 0 ? ',' : '');
    const ways = chooseWays(profiles, { sheet, delimiter, options, warnings });
    return ways.map((way, i) => way && typedReader(way, profiles[i], sheet, warnings));
  });

  async function* rows(): AsyncGenerator<DecodedRow[]> {
    const { firstTyped, header } = await survey();
    const readers = await plan();
    let guess = header;
    let row = -1;
    for await (const run of records(marks?.length ? { marks, from: firstTyped } : undefined)) {
      const decoded: DecodedRow[] = [];
      for (const record of run) {
        row++;
        const read = readRow(record, row, row >= firstTyped ? readers : []);
        if (!read) continue;
        decoded.push(guess ? { ...read, header: guess } : read);
        guess = undefined;
      }
      if (decoded.length > 0) yield decoded;
    }
  }

  return {
    format: 'csv',
    properties: {},
    names: [],
    sheets: [
      {
        name: sheet,
        visibility: 'visible',
        statedBounds: async () => (await survey()).bounds,
        layout: async () => emptyLayout(),
        rows,
      },
    ],
    unread: new Set(),
  };
}
