import {
  type ByteSource,
  checkLimit,
  type DecodeContext,
  type DecodedBook,
  type DecodedRow,
  type DecodedSheet,
  damagedFile,
  encryptedFile,
  foreignFile,
  rowsInOrder,
  sortRows,
} from '../../../sheet/index.js';
import { once, type SharedStrings } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { openCompoundFile } from './compound-file.js';
import { type Globals, readGlobals, type SheetEntry } from './globals.js';
import { type BiffRecord, eachRecord, substream } from './records.js';
import { readSharedStrings } from './shared-strings.js';
import { CELL_RECORDS, SheetCells } from './sheet-cells.js';
import { readDimensions, SheetSurvey } from './sheet-survey.js';
import { readStyles, type XlsStyles } from './styles.js';
import { readSummary } from './summary.js';

interface Workbook {
  stream: ByteSource;
  context: DecodeContext;
  globals: Globals;
  styles(): Promise<XlsStyles>;
  strings(): Promise<SharedStrings>;
}

const OTHER_DOCUMENTS = [
  ['worddocument', 'a Word document'],
  ['powerpoint document', 'a PowerPoint presentation'],
  ['__properties_version1.0', 'an Outlook message'],
];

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

function decodeSheet(book: Workbook, { name, visibility, start, filter }: SheetEntry): DecodedSheet {
  const { globals, context } = book;
  const records = (): AsyncIterable<BiffRecord[]> => substream(book.stream, start, context.limits);
  const survey = once(async () => {
    const found = new SheetSurvey(globals.dialect, await book.styles());
    for await (const run of records()) eachRecord(run, found.read);
    return found;
  });

  async function* storedRows(blanks: boolean): AsyncGenerator<DecodedRow[]> {
    const { formats } = await book.styles();
    const cells = new SheetCells({ sheet: name, globals, formats, strings: await book.strings(), blanks });
    for await (const run of records()) {
      eachRecord(run, cells.read);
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

/** Reads a compound file, or a bare run of records. */
export async function decodeXls(source: ByteSource, context: DecodeContext): Promise<DecodedBook> {
  const bare = (await source.read(0, 1))[0] === (RECORD.BOF & 0xff);
  const streams = bare ? new Map([['workbook', async () => source]]) : await openCompoundFile(source);
  if (streams.has('encryptedpackage')) throw encryptedFile();
  const stream = await (streams.get('workbook') ?? streams.get('book'))?.();
  if (!stream)
    throw foreignFile(OTHER_DOCUMENTS.find(([name]) => streams.has(name))?.[1] ?? 'a compound file without a workbook');
  checkLimit(context.limits, 'unpackedBytes', stream.size, 'The workbook has too many bytes');
  const globals = await readGlobals(stream, context);
  const { records, dialect, links, names, unread } = globals;
  if (globals.sheets.length === 0 && links.sheets.length === 0) throw damagedFile('it lists no sheets');
  if (new Set(globals.sheets.map(({ start }) => start)).size < globals.sheets.length) {
    throw damagedFile('two of its sheets start in the same place');
  }
  const styles = once(async () => readStyles(records, dialect));
  const strings = once(async () => readSharedStrings(records, dialect, (await styles()).fonts));
  const sheets = globals.sheets.map((entry) => decodeSheet({ stream, context, globals, styles, strings }, entry));
  return { format: 'xls', properties: await readSummary(streams, context), names, sheets, unread };
}
