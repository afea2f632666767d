import { describeValue, loadPackage, optionName, RowcastError, suggest } from '../../core/index.js';
import type { OldFile } from './old-file.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_RECORDS = 200;
/** How far down a title or comments may push the header. */
const HEADER_RECORDS = 30;

/** The table that a file holds, as the new rows must follow it. */
export interface OldTable {
  delimiter: string;
  /** For each of its columns, the index of the data's. -1 stands for one that has no header and stays empty. */
  order: number[];
  /** Its first rows. */
  rows: string[][];
}

export interface Wanted {
  headers: readonly string[];
  /** Whether the file has a header. Without one, columns go by their places. */
  headed: boolean;
  delimiter: string | undefined;
  quote: string;
}

interface Reading {
  delimiter: string;
  records: string[][];
}

/** An apostrophe may be the guard that an export put before a header such as `-5%`. */
function keyOf(header: string): string {
  return header
    .replace(/^'(?=[=+\-@\t\r])/, '')
    .trim()
    .normalize()
    .toLowerCase();
}

/** The file's first records under each delimiter that it may have. */
async function readingsOf({ sample }: OldFile, quote: string, given: string | undefined): Promise<Reading[]> {
  const { parse } = await loadPackage('csv-parse', () => import('csv-parse/sync'));
  const declared = /^"?sep=(.)"?[\t;,]*[\r\n]/i.exec(sample)?.[1];
  return [...new Set([given ?? [], declared ?? DELIMITERS].flat())].map((delimiter) => ({
    delimiter,
    records: parse(sample, {
      delimiter,
      quote,
      escape: quote,
      record_delimiter: ['\r\n', '\n', '\r'],
      from_line: declared ? 2 : 1,
      to: SAMPLE_RECORDS,
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      skip_records_with_error: true,
    }) as string[][],
  }));
}

function byPlace(path: string, readings: Reading[], { headers, delimiter: given }: Wanted): OldTable {
  const mostly = ({ records }: Reading, test: (width: number) => boolean): boolean =>
    records.filter(({ length }) => test(length)).length * 2 > records.length;
  // Under a delimiter that it does not have, any file has one column.
  const split = readings.filter((reading) => mostly(reading, (width) => width > 1));
  const possible = split.length === 0 || (given !== undefined && headers.length === 1) ? [readings[0]] : split;
  const found = possible.find((reading) => mostly(reading, (width) => width === headers.length));
  if (found) return { delimiter: found.delimiter, order: [...headers.keys()], rows: found.records };
  const message = `The rows of ${path} have ${possible[0].records.at(-1)?.length} column(s), and the data has ${headers.length}. Without a header, columns are matched by place, so both need as many. If the file's delimiter is an unusual one, give ${optionName('csv.delimiter')}.`;
  throw new RowcastError('UNKNOWN_COLUMN', message);
}

/** The record that names most of the data's columns, and of those that name none, the first and widest. */
function findHeader(readings: Reading[], headers: readonly string[]): Reading & { names: string[] } {
  const keys = new Set(headers.map(keyOf));
  let best = { ...readings[0], names: [] as string[] };
  let most = -1;
  for (const { delimiter, records } of readings) {
    for (const [at, names] of records.slice(0, HEADER_RECORDS).entries()) {
      const count = names.filter((name) => keys.has(keyOf(name))).length;
      if (count < most || (count === most && (count > 0 || at > 0 || names.length <= best.names.length))) continue;
      most = count;
      best = { delimiter, names, records: records.slice(at + 1) };
    }
  }
  return best;
}

function byHeader(path: string, readings: Reading[], { headers }: Wanted): OldTable {
  const { delimiter, names, records } = findHeader(readings, headers);
  const order = names.map(() => -1);
  const keys = names.map(keyOf);
  for (const [index, header] of headers.entries()) {
    const key = keyOf(header);
    const exact = names.indexOf(header);
    const place = exact >= 0 && order[exact] < 0 ? exact : keys.findIndex((own, at) => own === key && order[at] < 0);
    if (place < 0) {
      const remedy = headers.some((other) => keys.includes(keyOf(other)))
        ? `Match it with ${optionName("the column's header option")}, or leave it out with ${optionName('select')}.`
        : `If the file has no header, set ${optionName('header to false')}. If its delimiter is an unusual one, give ${optionName('csv.delimiter')}.`;
      const message = `${path} has no column ${describeValue(header)}.${suggest(header, names)} ${remedy}`;
      throw new RowcastError('UNKNOWN_COLUMN', message, { column: header });
    }
    order[place] = index;
  }
  const unfilled = order.findIndex((index, at) => index < 0 && (keys[at] !== '' || records.some((row) => row[at])));
  if (unfilled < 0) return { delimiter, order, rows: records };
  const name = names[unfilled];
  const message = `The data has nothing for column ${unfilled + 1} of ${path}, ${name === '' ? 'which has no header' : describeValue(name)}. Add it to the data, if only as NULL, or give another column that header.`;
  throw new RowcastError('UNKNOWN_COLUMN', message, { column: name });
}

/** The data's own columns are the evidence: the delimiter and the header are those under which the file has them. */
export async function findTable(file: OldFile, wanted: Wanted): Promise<OldTable> {
  const readings = await readingsOf(file, wanted.quote, wanted.delimiter);
  const table = (wanted.headed ? byHeader : byPlace)(file.path, readings, wanted);
  if (table.delimiter === (wanted.delimiter ?? table.delimiter)) return table;
  const message = `${file.path} has the delimiter ${describeValue(table.delimiter)}, and the new rows would have ${describeValue(wanted.delimiter)}. Give the file's own as ${optionName('csv.delimiter')}.`;
  throw new RowcastError('INVALID_OPTION', message);
}
