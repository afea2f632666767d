import { SERIAL_1904_OFFSET } from '../../../core/index.js';
import {
  type ByteSource,
  type DecodeContext,
  type DecodedBook,
  type DecodedRow,
  type DecodedSheet,
  damagedFile,
  sortRows,
  userNames,
} from '../../../sheet/index.js';
import { Oddities, once, type SharedStrings, XmlScanner } from '../../shared/index.js';
import { OfficePackage, targetOf } from './office-package.js';
import { readProperties } from './properties.js';
import { readSharedStrings } from './shared-strings.js';
import { readDimension, readFrame } from './sheet-frame.js';
import { readLayout } from './sheet-layout.js';
import { SheetRows } from './sheet-rows.js';
import { noteWorkbookSettings, readSetup } from './sheet-setup.js';
import { type DecodedStyles, readStyles } from './styles.js';
import { readWorkbookPart, type SheetEntry, type WorkbookPart } from './workbook-part.js';

/** The decoded model, and the package behind it. Styles and strings are read on first use. */
export interface XlsxBook extends DecodedBook {
  readonly parts: OfficePackage;
  readonly workbook: WorkbookPart;
  styles(): Promise<DecodedStyles>;
  strings(): Promise<SharedStrings>;
}

/** By the kind of a workbook's relationship. */
const UNREAD = new Map([
  ['vbaProject', 'macros'],
  ['xlMacrosheet', 'macros'],
  ['xlIntlMacrosheet', 'macros'],
  ['chartsheet', 'chart sheets'],
  ['dialogsheet', 'dialog sheets'],
  ['externalLink', 'links to other workbooks'],
  ['sheetMetadata', 'the spilling of dynamic array formulas'],
  ['connections', 'data connections'],
  ['custom-properties', 'custom properties'],
]);

function decodeSheet(book: XlsxBook, entry: SheetEntry, part: string, context: DecodeContext): DecodedSheet {
  const { parts } = book;
  const { name, visibility } = entry;
  const frame = once(() => readFrame(parts, part));
  const oddities = new Oddities(context.warnings, name);

  async function* storedRows(complete: boolean): AsyncGenerator<DecodedRow[]> {
    const rows = new SheetRows({
      sheet: name,
      styles: await book.styles(),
      strings: await book.strings(),
      dateShift: book.workbook.date1904 ? SERIAL_1904_OFFSET : 0,
      oddities,
      complete,
    });
    const scanner = new XmlScanner(rows, context.limits, part, context.warnings);
    // What follows the cells is still unpacked, for the sake of the checksum.
    for await (const chunk of parts.utf8(part)) {
      scanner.write(chunk);
      yield rows.take();
    }
    scanner.end();
    yield rows.take();
  }

  return {
    name,
    visibility,
    statedBounds: () => readDimension(parts, part),
    async layout() {
      const layout = await readLayout(parts, part, await frame(), await book.styles());
      readSetup(layout, (await frame()).root, book.workbook, entry);
      return layout;
    },
    async *rows(complete) {
      const sort = complete && !(await frame()).rowsAscend;
      yield* sort ? sortRows(storedRows(complete), context.limits) : storedRows(complete);
    },
  };
}

export async function decodeXlsx(source: ByteSource, context: DecodeContext): Promise<XlsxBook> {
  const parts = await OfficePackage.open(source, context.limits, context.warnings);
  const related = await parts.relationships('');
  const workbook = await readWorkbookPart(parts, related);
  const partOf = (kind: string): string => targetOf(workbook.relationships, kind) ?? `xl/${kind}.xml`;
  const unread = new Set([...workbook.relationships, ...related].flatMap(({ kind }) => UNREAD.get(kind) ?? []));
  noteWorkbookSettings(workbook, unread);
  const book: XlsxBook = {
    format: 'xlsx',
    properties: await readProperties(parts, related),
    names: userNames(workbook.names),
    sheets: [],
    unread,
    parts,
    workbook,
    styles: once(async () => {
      const root = await parts.xml(partOf('styles'));
      if (root?.child('fills')?.children.some((fill) => fill.child('gradientFill')))
        unread.add('the gradients of fills');
      return readStyles(root, await parts.unlessDamaged("The theme's colours", () => parts.xml(partOf('theme'))));
    }),
    strings: once(async () => readSharedStrings(parts, partOf('sharedStrings'), await book.styles())),
  };
  if (workbook.sheets.length === 0) throw damagedFile('it lists no sheets');
  for (const entry of workbook.sheets) {
    if (entry.part !== undefined && !UNREAD.has(entry.kind ?? ''))
      book.sheets.push(decodeSheet(book, entry, entry.part, context));
  }
  return book;
}
