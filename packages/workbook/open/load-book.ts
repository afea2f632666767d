import { isStrict, type XlsxBook } from '../../formats/xlsx/index.js';
import {
  checkReadOptions,
  openFile,
  type ReadInput,
  type ReadOptions,
  reportIgnoredOptions,
} from '../../read/index.js';
import { checkLimit, NameSet, sameName } from '../../sheet/index.js';
import { type BookState, SheetState } from '../state/index.js';
import { loadSheet } from './load-sheet.js';
import { baselineOf, type Origin } from './origin.js';
import { isPortable } from './stored-cell.js';
import { TrackedCells } from './tracked-cells.js';

/** Fills an empty workbook from a file, which is closed again before this settles. */
export async function loadBook(state: BookState, input: ReadInput, options: ReadOptions): Promise<Origin> {
  checkReadOptions(options);
  const opened = await openFile(input, options);
  const { source, book, sheets, context, close } = opened;
  try {
    reportIgnoredOptions(options, [opened], context.warnings);
    const copied = book.format === 'xlsx' && !isStrict(book as XlsxBook);
    const origin: Origin = {
      // A copy, since a caller may go on to change the buffer that it gave.
      bytes: copied ? Buffer.from(await source.read(0, source.size)) : undefined,
      encrypted: book.encrypted === true,
      warnings: [],
      limits: context.limits,
      sheets: new Map(),
      names: new Set(),
      properties: book.properties,
      losses: book.unread,
    };
    const names = new NameSet(sheets.map(({ name }) => name));
    let cells = 0;
    const count = (more: number): void => {
      cells += more;
      checkLimit(context.limits, 'cells', cells, 'The file has too many cells to hold in memory');
    };
    for (const decoded of sheets) {
      const sheet = new SheetState(state, decoded.name, new TrackedCells());
      const losses = new Set<string>();
      await loadSheet(sheet, decoded, {
        sheets: names,
        spellsOutSizes: !copied,
        lose: (what) => losses.add(what),
        count,
      });
      state.sheets.push(sheet);
      origin.sheets.set(sheet, baselineOf(sheet, losses));
    }
    for (const { name, formula, sheet: scope } of book.names) {
      const sheet = state.sheets.find((candidate) => scope !== undefined && sameName(candidate.name, scope));
      if (isPortable(formula, names) && (sheet || scope === undefined)) state.names.push({ name, formula, sheet });
      else origin.losses.add('names that need other workbooks or missing sheets');
    }
    origin.warnings = context.warnings.list();
    origin.names = new Set(state.names);
    state.properties = { ...book.properties, ...state.properties };
    return origin;
  } finally {
    await close();
  }
}
