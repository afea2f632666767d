import { SERIAL_1904_OFFSET } from '../../../core/index.js';
import {
  type ByteSource,
  type CellFormat,
  type DecodeContext,
  type DecodedBook,
  type DecodedLayout,
  type DecodedRow,
  type DecodedSheet,
  type DefinedName,
  type DocumentProperties,
  foreignFile,
  PLAIN_FORMAT,
  storedDate,
  userNames,
  type Visibility,
} from '../../../sheet/index.js';
import { Oddities, withoutUnset, type XmlElement, XmlScanner } from '../../shared/index.js';
import { DOCUMENT, type Outline, readOutline } from './outline.js';
import { columnElements, readLayout } from './sheet-layout.js';
import { SheetRows, toA1 } from './sheet-rows.js';
import { noteWorkbookSettings, readSetup, readTab } from './sheet-setup.js';
import { readStyles } from './styles.js';

const VISIBILITY_NAMES = new Map<string | undefined, Visibility>([
  ['SheetHidden', 'hidden'],
  ['SheetVeryHidden', 'very hidden'],
]);

function readProperties(element: XmlElement | undefined): DocumentProperties {
  const text = (name: string): string | undefined => element?.child(name)?.text || undefined;
  return {
    ...withoutUnset({
      title: text('Title'),
      subject: text('Subject'),
      author: text('Author'),
      manager: text('Manager'),
      company: text('Company'),
      category: text('Category'),
      keywords: text('Keywords'),
      comments: text('Description'),
      status: text('ContentStatus'),
      created: storedDate(text('Created')),
    }),
  };
}

function readNames(owner: XmlElement, sheet?: string): DefinedName[] {
  return (owner.child('Names')?.children ?? []).map((range) => ({
    name: range.get('Name') ?? '',
    formula: toA1(range.get('RefersTo') ?? '') ?? '#REF!',
    sheet,
  }));
}

function decodeSheet(
  outline: Outline,
  element: XmlElement,
  name: string,
  formats: ReadonlyMap<string, CellFormat>,
  context: DecodeContext,
): DecodedSheet {
  const table = element.child('Table');
  const formatOf = (owner: XmlElement | undefined): CellFormat | undefined => formats.get(owner?.get('StyleID') ?? '');
  const columnFormats = columnElements(table).map(formatOf);
  const plain = formatOf(table) ?? formats.get('Default') ?? PLAIN_FORMAT;
  const dateShift = outline.root.child('ExcelWorkbook', 'Date1904') ? SERIAL_1904_OFFSET : 0;
  const oddities = new Oddities(context.warnings, name);

  async function* rows(complete: boolean, layout?: DecodedLayout): AsyncGenerator<DecodedRow[]> {
    if (!table) return;
    const columnFormat = (column: number): CellFormat => columnFormats[column] ?? plain;
    const handler = new SheetRows({ sheet: name, formats, columnFormat, dateShift, oddities, complete, layout });
    const scanner = new XmlScanner(handler, context.limits, DOCUMENT, context.warnings);
    for await (const chunk of outline.from(table)) {
      scanner.write(chunk);
      yield handler.take();
      if (handler.done) return;
    }
    scanner.end();
    yield handler.take();
  }

  return {
    name,
    visibility: VISIBILITY_NAMES.get(element.child('WorksheetOptions', 'Visible')?.text.trim()) ?? 'visible',
    async statedBounds() {
      const [height, width] = [table?.number('ExpandedRowCount'), table?.number('ExpandedColumnCount')];
      return height && width ? { top: 0, left: 0, bottom: height - 1, right: width - 1 } : undefined;
    },
    async layout() {
      const layout = readLayout(element, formats);
      const tab = readTab(outline.root, outline.root.all('Worksheet').indexOf(element));
      readSetup(layout, element, tab, readNames(element));
      for await (const _run of rows(false, layout));
      return layout;
    },
    rows: (complete) => rows(complete),
  };
}

export async function decodeXml(source: ByteSource, context: DecodeContext): Promise<DecodedBook> {
  const outline = await readOutline(source, context);
  const { root } = outline;
  const formats = readStyles(root.child('Styles'));
  const elements = root.all('Worksheet');
  if (elements.length === 0) throw foreignFile('XML without a <Worksheet>');
  const sheets = elements.map((element, i) =>
    decodeSheet(outline, element, element.get('Name') ?? `Sheet${i + 1}`, formats, context),
  );
  const unread = new Set(root.child('CustomDocumentProperties')?.children.length ? ['custom properties'] : []);
  noteWorkbookSettings(root, unread);
  const names = [readNames(root), ...elements.map((element, i) => readNames(element, sheets[i].name))].flat();
  return {
    format: 'xml',
    properties: readProperties(root.child('DocumentProperties')),
    names: userNames(names),
    sheets,
    unread,
  };
}
