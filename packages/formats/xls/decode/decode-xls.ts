import {
  type DecodeContext,
  type DecodedBook,
  type DecodedRow,
  type DecodedSheet,
  damagedFile,
  rowsInOrder,
  sortRows,
} from '../../../sheet/index.js';
import { once, type SharedStrings } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { isEarlyRecord, renewRecord } from './early-records.js';
import { type Globals, readGlobals, type SheetEntry } from './globals.js';
import { type BiffRecord, eachRecord, reportMalformed, substream } from './records.js';
import { readSharedStrings } from './shared-strings.js';
import { CELL_RECORDS, holdsValue, SheetCells } from './sheet-cells.js';
import { readDimensions, SheetSurvey } from './sheet-survey.js';
import { readStyles, type XlsStyles } from './styles.js';
import { readSummary } from './summary.js';
import { openWorkbookStream, type Streams, type WorkbookStream } from './workbook-stream.js';

interface Workbook {
  stream: WorkbookStream;
  context: DecodeContext;
  globals: Globals;
  styles(): Promise<XlsStyles>;
  strings(): Promise<SharedStrings>;
}

/** Gives each row its layout, and adds the rows that have nothing else. */
async function* withLayouts(
  runs: AsyncIterable<DecodedRow[]>,
  layouts: SheetSurvey['rowLayouts'],
): AsyncGenerator<DecodedRow[]> {
  const waiting = rowsInOrder(Array.from(layouts, ([row, layout]) => ({ row, cells: [], layout })));
  for await (const run of runs) {
    const last = run.at(-1)?.row ?? -1;
    yield rowsInOrder([...run, ...waiting.splice(0, waiting.findLastIndex(({ row }) => row <= last) + 1)]);
  }
  yield waiting;
}

function decodeSheet(book: Workbook, entry: SheetEntry): DecodedSheet {
  const { name, visibility, start, filter } = entry;
  const { globals, context } = book;
  const malformed = (record: BiffRecord): boolean => reportMalformed(context.warnings, record, name);

  async function* records(): AsyncGenerator<BiffRecord[]> {
    for await (const run of substream(book.stream, start, context.limits)) {
      if (!run.some(isEarlyRecord)) {
        yield run;
        continue;
      }
      const message = 'A cell is stored as Excel 4 or earlier would store it. It is read like any other.';
      context.warnings.add('FILE_ODDITY', message, { sheet: name, topic: 'early record' }).count = 1;
      yield run.map((record) => renewRecord(record, globals.dialect.biff8));
    }
  }

  const survey = once(async () => {
    const found = new SheetSurvey(globals.dialect, await book.styles());
    const passOver = (record: BiffRecord): boolean => {
      found.lose(record);
      return !holdsValue(record) && malformed(record);
    };
    for await (const run of records()) eachRecord(run, found.read, passOver);
    found.setup.end(entry);
    return found;
  });

  async function* storedRows(blanks: boolean): AsyncGenerator<DecodedRow[]> {
    const { formats } = await book.styles();
    const cells = new SheetCells({ sheet: name, globals, formats, strings: await book.strings(), blanks, malformed });
    for await (const run of records()) {
      eachRecord(run, cells.read, (record) => !holdsValue(record) && malformed(record));
      yield cells.take();
    }
    cells.end();
    yield cells.take();
  }

  return {
    name,
    visibility,
    async statedBounds() {
      for await (const run of records()) {
        const first = run.find(({ type }) => type === RECORD.Dimensions || CELL_RECORDS.has(type));
        if (first)
          return first.type === RECORD.Dimensions && first.data.length >= 8
            ? readDimensions(first.data, globals.dialect.biff8)
            : undefined;
      }
      return undefined;
    },
    async layout() {
      const { layout, filtered } = await survey();
      return { ...layout, filter: filtered ? filter : undefined };
    },
    // The format allows cells in any order, and some writers go column by column.
    async *rows(complete) {
      const { rowsAscend, rowLayouts } = await survey();
      const runs = rowsAscend ? storedRows(complete) : sortRows(storedRows(complete), context.limits);
      yield* complete ? withLayouts(runs, rowLayouts) : runs;
    },
  };
}

export async function decodeXls(streams: Streams, context: DecodeContext): Promise<DecodedBook> {
  const stream = await openWorkbookStream(streams, context);
  const globals = await readGlobals(stream, context);
  const { records, dialect, links, names, unread } = globals;
  if (globals.sheets.length === 0 && links.sheets.length === 0) throw damagedFile('it lists no sheets');
  if (new Set(globals.sheets.map(({ start }) => start)).size < globals.sheets.length) {
    throw damagedFile('two of its sheets start in the same place');
  }
  const styles = once(async () => readStyles(records, dialect, context.warnings));
  const strings = once(async () => readSharedStrings(records, dialect, (await styles()).fonts, context.warnings));
  const sheets = globals.sheets.map((entry) => decodeSheet({ stream, context, globals, styles, strings }, entry));
  return {
    format: 'xls',
    properties: await readSummary(streams, context, unread),
    names,
    sheets,
    unread,
    encrypted: stream.secret,
  };
}
