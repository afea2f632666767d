import { type CellRange, type DecodedLayout, type DefinedName, storedRange } from '../../../sheet/index.js';
import {
  addSetup,
  noteUnheld,
  OLD_MARGINS,
  type Permission,
  type StoredPrint,
  type TabState,
  tabState,
  toNumber,
  XmlElement,
} from '../../shared/index.js';
import { ALLOWANCES } from '../allowances.js';
import { toA1 } from './sheet-rows.js';

const NONE = new XmlElement('');
/** The pane at the top left, which is the only one of a sheet that is not split. */
const FIRST_PANE = 3;

function numberIn(parent: XmlElement | undefined, name: string): number | undefined {
  const value = toNumber(parent?.child(name)?.text);
  return Number.isFinite(value) ? value : undefined;
}

function isTrue(parent: XmlElement, name: string): boolean {
  return /^\s*(?:true|1)\s*$/i.test(parent.child(name)?.text ?? '');
}

function hasAny(parent: XmlElement | undefined, ...names: string[]): boolean {
  return names.some((name) => parent?.child(name));
}

function readPrint(sheet: XmlElement, options: XmlElement): StoredPrint {
  const [layout, header, footer, margins] = ['Layout', 'Header', 'Footer', 'PageMargins'].map(
    (name) => options.child('PageSetup', name) ?? NONE,
  );
  const print = options.child('Print');
  const breaks = (list: string, name: string): number[] | undefined =>
    sheet.child('PageBreaks', list)?.children.flatMap((each) => numberIn(each, name) ?? []);
  return {
    orientation: layout.get('Orientation') === 'Landscape' ? 'landscape' : 'portrait',
    paper: numberIn(print, 'PaperSizeIndex'),
    margins: options.child('PageSetup') && {
      top: margins.number('Top') ?? OLD_MARGINS.top,
      right: margins.number('Right') ?? OLD_MARGINS.right,
      bottom: margins.number('Bottom') ?? OLD_MARGINS.bottom,
      left: margins.number('Left') ?? OLD_MARGINS.left,
      header: header.number('Margin') ?? OLD_MARGINS.header,
      footer: footer.number('Margin') ?? OLD_MARGINS.footer,
    },
    centerHorizontally: layout.flag('CenterHorizontal'),
    centerVertically: layout.flag('CenterVertical'),
    header: header.get('Data'),
    footer: footer.get('Data'),
    gridlines: hasAny(print, 'Gridlines'),
    headings: hasAny(print, 'RowColHeadings'),
    pageOrder: hasAny(print, 'LeftToRight') ? 'overThenDown' : 'downThenOver',
    fitToPages: options.child('FitToPage') && {
      wide: numberIn(print, 'FitWidth') ?? 1,
      tall: numberIn(print, 'FitHeight') ?? 1,
    },
    scale: numberIn(print, 'Scale'),
    firstPageNumber: layout.number('StartPageNumber'),
    rowBreaks: breaks('RowBreaks', 'Row'),
    columnBreaks: breaks('ColBreaks', 'Column'),
  };
}

function readSelection(options: XmlElement): CellRange | undefined {
  const active = numberIn(options, 'ActivePane') ?? FIRST_PANE;
  const pane = options.child('Panes')?.children.find((each) => numberIn(each, 'Number') === active);
  const cell = `R${(numberIn(pane, 'ActiveRow') ?? 0) + 1}C${(numberIn(pane, 'ActiveCol') ?? 0) + 1}`;
  if (!hasAny(pane, 'ActiveRow', 'ActiveCol', 'RangeSelection')) return undefined;
  return storedRange(toA1(pane?.child('RangeSelection')?.text.split(',')[0] ?? cell));
}

function allows(options: XmlElement, permission: Permission): boolean {
  const selectable = options.child('EnableSelection')?.text.trim();
  if (permission === 'selectLockedCells') return selectable !== 'NoSelection' && selectable !== 'UnlockedCells';
  if (permission === 'selectUnlockedCells') return selectable !== 'NoSelection';
  if (permission === 'editObjects') return !isTrue(options, 'ProtectObjects');
  if (permission === 'editScenarios') return !isTrue(options, 'ProtectScenarios');
  return ALLOWANCES.some(([allowed, name]) => allowed === permission && options.child(name));
}

export function readTab(root: XmlElement, index: number): TabState {
  const book = root.child('ExcelWorkbook');
  return tabState(index, numberIn(book, 'ActiveSheet'), numberIn(book, 'FirstVisibleSheet'));
}

/** Adds how the sheet is opened, protected and printed. `names` are its own. */
export function readSetup(layout: DecodedLayout, sheet: XmlElement, tab: TabState, names: DefinedName[]): void {
  const options = sheet.child('WorksheetOptions') ?? NONE;
  addSetup(layout, {
    ...tab,
    selected: hasAny(options, 'Selected'),
    selection: readSelection(options),
    protection: sheet.flag('Protected') ? { allows: (permission) => allows(options, permission) } : undefined,
    print: readPrint(sheet, options),
    names,
  });
  noteUnheld(layout.unread, {
    split: !layout.freeze && hasAny(options, 'SplitHorizontal', 'SplitVertical'),
    view: hasAny(options, 'DoNotDisplayHeadings', 'DisplayFormulas', 'ShowPageBreakZoom'),
    printOptions: hasAny(options.child('Print'), 'BlackAndWhite', 'DraftQuality', 'CommentsLayout', 'PrintErrors'),
    criteria: sheet.child('AutoFilter', 'AutoFilterColumn'),
  });
}

export function noteWorkbookSettings(root: XmlElement, unread: Set<string>): void {
  const book = root.child('ExcelWorkbook') ?? NONE;
  noteUnheld(unread, {
    structure: isTrue(book, 'ProtectStructure') || isTrue(book, 'ProtectWindows'),
    calculation:
      book.child('Calculation')?.text.trim() === 'ManualCalculation' ||
      hasAny(book, 'Iteration', 'PrecisionAsDisplayed'),
  });
}
