import {
  type CellRange,
  formatRange,
  PAPER_SIZES,
  type PrintSettings,
  type Protection,
  pageTextCode,
  parseRange,
  protectionHash,
  resolveColor,
  type SheetModel,
  toR1C1,
} from '../../../sheet/index.js';
import { orderedBreaks, paletteIndex, type ReportLoss, sheetFilters } from '../../shared/index.js';
import { ALLOWANCES } from '../allowances.js';
import { type Child, EXCEL_NAMESPACE, element, flag, group, leaf, optional } from './element.js';

const VISIBILITY_NAMES = { visible: undefined, hidden: 'SheetHidden', 'very hidden': 'SheetVeryHidden' };
/** The format's schema stops one short of Excel's own limits. */
const MAX_PERCENT = 399;
const MIN_SCALE = 11;

function absoluteR1C1(range: CellRange): string {
  return toR1C1(formatRange(range, true), { row: 0, column: 0 });
}

function pageSetup({ margins = {}, header, footer, ...print }: PrintSettings): Child {
  return element('PageSetup', {}, [
    optional('Layout', {
      'x:Orientation': print.orientation === 'landscape' && 'Landscape',
      'x:CenterHorizontal': print.centerHorizontally,
      'x:CenterVertical': print.centerVertically,
      'x:StartPageNumber': print.firstPageNumber,
    }),
    element('Header', { 'x:Margin': margins.header ?? 0.3, 'x:Data': header && pageTextCode(header) }),
    element('Footer', { 'x:Margin': margins.footer ?? 0.3, 'x:Data': footer && pageTextCode(footer) }),
    element('PageMargins', {
      'x:Bottom': margins.bottom ?? 0.75,
      'x:Left': margins.left ?? 0.7,
      'x:Right': margins.right ?? 0.7,
      'x:Top': margins.top ?? 0.75,
    }),
  ]);
}

function printElement({ fitToPages, paper, scale, ...print }: PrintSettings): Child {
  return group('Print', [
    fitToPages && leaf('FitWidth', fitToPages.wide ?? 0),
    fitToPages && leaf('FitHeight', fitToPages.tall ?? 0),
    flag('LeftToRight', print.pageOrder === 'overThenDown'),
    // Without this, Excel ignores the paper size and the scale.
    flag('ValidPrinterInfo', paper ?? scale),
    leaf('PaperSizeIndex', typeof paper === 'string' ? PAPER_SIZES[paper] : paper),
    leaf('Scale', scale && Math.min(Math.max(scale, MIN_SCALE), MAX_PERCENT)),
    flag('Gridlines', print.gridlines),
    flag('RowColHeadings', print.headings),
  ]);
}

function paneElements({ freeze, settings }: SheetModel): Child[] {
  const { rows = 0, columns = 0 } = freeze ?? {};
  // Panes count from the bottom right (0) to the top left (3).
  const pane = (columns ? 0 : 2) + (rows ? 0 : 1);
  const frozen = rows > 0 || columns > 0;
  const selection = settings.selection ? parseRange(settings.selection) : undefined;
  const selected = selection && [
    leaf('Number', pane),
    leaf('ActiveRow', selection.top),
    leaf('ActiveCol', selection.left),
    leaf('RangeSelection', absoluteR1C1(selection)),
  ];
  return [
    flag('FreezePanes', frozen),
    flag('FrozenNoSplit', frozen),
    rows > 0 && leaf('SplitHorizontal', rows),
    rows > 0 && leaf('TopRowBottomPane', rows),
    columns > 0 && leaf('SplitVertical', columns),
    columns > 0 && leaf('LeftColumnRightPane', columns),
    frozen && leaf('ActivePane', pane),
    selected && element('Panes', {}, [element('Pane', {}, selected)]),
  ];
}

function protectionElements({ allow = {} }: Protection): Child[] {
  const selectable = allow.selectLockedCells === false ? 'UnlockedCells' : undefined;
  return [
    leaf('ProtectObjects', allow.editObjects ? 'False' : 'True'),
    leaf('ProtectScenarios', allow.editScenarios ? 'False' : 'True'),
    leaf('EnableSelection', allow.selectUnlockedCells === false ? 'NoSelection' : selectable),
    ...ALLOWANCES.map(([permission, name]) => flag(name, allow[permission])),
  ];
}

function pageBreaks({ rowBreaks, columnBreaks }: PrintSettings): Child {
  const columns = orderedBreaks(columnBreaks).map((column) => element('ColBreak', {}, [leaf('Column', column)]));
  const rows = orderedBreaks(rowBreaks).map((row) => element('RowBreak', {}, [leaf('Row', row)]));
  return group('PageBreaks', [group('ColBreaks', columns), group('RowBreaks', rows)], { xmlns: EXCEL_NAMESPACE });
}

/** All that follows a sheet's cells. */
export function sheetOptions(sheet: SheetModel, selected: boolean): Child[] {
  const { print = {}, protection, tabColor, zoom, ...settings } = sheet.settings;
  const [filter] = sheetFilters(sheet);
  return [
    element('WorksheetOptions', { xmlns: EXCEL_NAMESPACE }, [
      pageSetup(print),
      flag('FitToPage', print.fitToPages),
      leaf('Visible', VISIBILITY_NAMES[settings.visibility ?? 'visible']),
      printElement(print),
      leaf('TabColorIndex', tabColor && paletteIndex(resolveColor(tabColor))),
      leaf('Zoom', zoom && Math.min(zoom, MAX_PERCENT)),
      flag('Selected', selected),
      flag('DisplayRightToLeft', settings.rightToLeft),
      flag('DoNotDisplayGridlines', settings.gridlines === false),
      flag('DoNotDisplayZeros', settings.hideZeros),
      ...paneElements(sheet),
      ...(protection ? protectionElements(protection === true ? {} : protection) : []),
    ]),
    pageBreaks(print),
    filter && element('AutoFilter', { 'x:Range': absoluteR1C1(filter), xmlns: EXCEL_NAMESPACE }),
  ];
}

export function reportOptionLosses({ name, settings, columns }: SheetModel, report: ReportLoss): void {
  const { protection, pageLayoutView, zoom = 100, print: { scale = 100 } = {} } = settings;
  const place = { sheet: name };
  if (typeof protection === 'object' && protectionHash(protection)) {
    report('password', 'a password, so the sheet is protected without one', place);
  }
  if (pageLayoutView) report('page layout view', 'the page layout view', place);
  if (zoom > MAX_PERCENT) report('zoom', `a zoom above ${MAX_PERCENT}%`, place);
  if (scale > MAX_PERCENT || scale < MIN_SCALE) {
    report('scale', `a print scale outside ${MIN_SCALE}% to ${MAX_PERCENT}%`, place);
  }
  const count = columns.filter((column) => column?.outlineLevel || column?.collapsed).length;
  if (count > 0) report('outline', 'outline levels', { ...place, count });
}
