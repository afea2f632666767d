import { describeValue, RowcastError } from '../../../../core/index.js';
import {
  columnLetters,
  type DefinedName,
  formatRange,
  type IsTable,
  parseRange,
  quoteSheetName,
  type SheetModel,
  toStoredFormula,
} from '../../../../sheet/index.js';
import { element, NAMESPACES, startTag, whenTrue, xstring, xstringContent } from '../markup.js';

/** What the workbook must still know of a sheet that has been written. */
export interface SheetEntry extends Pick<SheetModel, 'name' | 'settings' | 'filter'> {
  relationship: string;
}

export const SHEET_STATES = { visible: undefined, hidden: 'hidden', 'very hidden': 'veryHidden' } as const;
const FILTER_NAME = '_xlnm._FilterDatabase';
/** Excel 2007's, so that every later version calculates afresh. */
const CALCULATION_ENGINE = 124_519;

/** The names by which Excel knows a sheet's filter, print area and repeated rows and columns. */
export function builtInNames({ name: sheet, filter, settings }: Omit<SheetEntry, 'relationship'>): DefinedName[] {
  const { area, repeatRows, repeatColumns } = settings.print ?? {};
  const columns = repeatColumns && parseRange(repeatColumns);
  const rows = repeatRows && parseRange(repeatRows);
  const ranges = {
    [FILTER_NAME]: [filter && formatRange(filter, true)],
    '_xlnm.Print_Area': [area && formatRange(parseRange(area), true)],
    '_xlnm.Print_Titles': [
      columns && `$${columnLetters(columns.left)}:$${columnLetters(columns.right)}`,
      rows && `$${rows.top + 1}:$${rows.bottom + 1}`,
    ],
  };
  return Object.entries(ranges).flatMap(([name, parts]) => {
    const formula = parts.flatMap((part) => (part ? `${quoteSheetName(sheet)}!${part}` : [])).join(',');
    return formula ? { name, formula, sheet } : [];
  });
}

export function definedNameXml(
  { name, formula }: DefinedName,
  localSheetId: number | undefined,
  isTable: IsTable,
): string {
  const attributes = { name: xstring(name), localSheetId, hidden: whenTrue(name === FILTER_NAME) };
  return element('definedName', attributes, xstringContent(toStoredFormula(formula, '', isTable)));
}

function* definedNames(
  sheets: readonly SheetEntry[],
  given: readonly DefinedName[],
  isTable: IsTable,
): Generator<string> {
  const names = [...sheets.flatMap(builtInNames), ...given];
  if (names.length === 0) return;
  const indexes = new Map(sheets.map(({ name }, index) => [name.toLowerCase(), index]));
  yield '<definedNames>';
  for (const defined of names) {
    const { name, sheet } = defined;
    const index = sheet === undefined ? undefined : indexes.get(sheet.toLowerCase());
    if (sheet !== undefined && index === undefined) {
      const message = `The name ${name} belongs to the sheet ${describeValue(sheet)}, which does not exist.`;
      throw new RowcastError('UNKNOWN_SHEET', message);
    }
    yield definedNameXml(defined, index, isTable);
  }
  yield '</definedNames>';
}

function viewXml(sheets: readonly SheetEntry[]): string {
  const visible = sheets.filter(({ settings }) => (settings.visibility ?? 'visible') === 'visible');
  if (visible.length === 0) throw new RowcastError('INVALID_STATE', 'Every sheet is hidden. Leave one visible.');
  const active = visible.find(({ settings }) => settings.active) ?? visible[0];
  const first = visible.find(({ settings }) => settings.firstVisible) ?? visible[0];
  return element('workbookView', {
    firstSheet: sheets.indexOf(first) || undefined,
    activeTab: sheets.indexOf(active) || undefined,
  });
}

export function* workbookXml(
  sheets: readonly SheetEntry[],
  names: readonly DefinedName[],
  hasFormulas: boolean,
  isTable: IsTable,
): Generator<string> {
  yield startTag('workbook', { xmlns: NAMESPACES.main, 'xmlns:r': NAMESPACES.relationships });
  yield `<workbookPr/><bookViews>${viewXml(sheets)}</bookViews><sheets>`;
  for (const [index, { name, settings, relationship }] of sheets.entries()) {
    const state = SHEET_STATES[settings.visibility ?? 'visible'];
    yield element('sheet', { name: xstring(name), sheetId: index + 1, state, 'r:id': relationship });
  }
  yield '</sheets>';
  yield* definedNames(sheets, names, isTable);
  // Without formulas there is nothing to calculate, and Excel would only ask to save the file on closing.
  if (hasFormulas) yield element('calcPr', { calcId: CALCULATION_ENGINE, fullCalcOnLoad: true });
  yield '</workbook>';
}
