import {
  type ByteSource,
  type CellFormat,
  chunksOf,
  type DecodeContext,
  type DecodedBook,
  DecodedCell,
  type DecodedRow,
  emptyLayout,
  PLAIN_FORMAT,
} from '../../../sheet/index.js';
import { once, storedFormat, toUtf8 } from '../../shared/index.js';
import { bareField, isErrorValue, READERS, type Way } from './column-profile.js';
import { chooseWays } from './column-types.js';
import { chooseLayout } from './delimiter.js';
import { chooseEncoding } from './encoding.js';
import type { CsvReadOptions } from './options.js';
import { readRecords } from './records.js';
import { surveyRecords } from './survey.js';

export interface CsvRequest {
  /** The name of the one sheet. */
  sheet: string;
  options: CsvReadOptions;
  /** The row that holds the header, or `false` for none. Default: it is looked for. */
  headerRow?: number | false;
}

type FieldReader = (field: string, row: number, column: number) => DecodedCell | undefined;

const readText: FieldReader = (field, row, column) =>
  field === '' ? undefined : new DecodedCell(row, column, 'text', field, PLAIN_FORMAT);

/** `uniform` says that all of the column's values have one format. */
function typedReader(way: Way, uniform: boolean, formats: Map<string, CellFormat>): FieldReader {
  const read = READERS[way];
  return (field, row, column) => {
    const text = bareField(field);
    if (isErrorValue(text)) return new DecodedCell(row, column, 'error', text, PLAIN_FORMAT);
    const reading = read(text);
    if (!reading) return text === '' ? undefined : readText(field, row, column);
    if (way === 'boolean') return new DecodedCell(row, column, 'boolean', reading.value === 1, PLAIN_FORMAT);
    const numberFormat =
      'places' in reading && reading.places !== undefined && !uniform ? 'General' : reading.numberFormat;
    const format = formats.get(numberFormat) ?? storedFormat({ numberFormat });
    formats.set(numberFormat, format);
    return new DecodedCell(row, column, format.kind, reading.value, format);
  };
}

export async function decodeCsv(source: ByteSource, context: DecodeContext, request: CsvRequest): Promise<DecodedBook> {
  const { sheet, options } = request;
  const encoding = await chooseEncoding(source, context);
  const utf8 = (): AsyncGenerator<Buffer> => toUtf8(chunksOf(source), () => encoding);
  let sample = '';
  for await (const chunk of utf8()) {
    sample = chunk.toString();
    break;
  }
  const layout = await chooseLayout(sample, options.delimiter);
  const records = (): AsyncIterable<string[][]> => readRecords(utf8(), layout, context.limits);
  const survey = once(() => surveyRecords(records(), request.headerRow));
  const plan = once(async (): Promise<{ firstTyped: number; readers: FieldReader[] }> => {
    if (options.inferTypes === false) return { firstTyped: 0, readers: [] };
    const { profiles, firstTyped } = await survey();
    const ways = chooseWays(profiles, { sheet, delimiter: layout.delimiter, options, warnings: context.warnings });
    const formats = new Map<string, CellFormat>();
    return {
      firstTyped,
      readers: ways.map((way, i) => (way ? typedReader(way, profiles[i].formats[way] !== '', formats) : readText)),
    };
  });

  async function* rows(): AsyncGenerator<DecodedRow[]> {
    const { firstTyped, readers } = await plan();
    let row = -1;
    for await (const run of records()) {
      const decoded: DecodedRow[] = [];
      for (const record of run) {
        row++;
        if (record.every((field) => field.trim() === '')) continue;
        const cells: DecodedCell[] = [];
        for (let column = 0; column < record.length; column++) {
          const cell = ((row >= firstTyped && readers[column]) || readText)(record[column], row, column);
          if (cell) cells.push(cell);
        }
        decoded.push({ row, cells });
      }
      yield decoded;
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
