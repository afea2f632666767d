import type { PrintSettings, SheetModel } from '../../../../sheet/index.js';
import { givenKeys } from '../book/index.js';
import type { XmlNode } from '../package/index.js';
import { SHEET_ORDER } from './sheet-order.js';

const VIEW_ORDER = ['pane', 'selection', 'pivotSelection', 'extLst'];
const PROPERTY_ORDER = ['tabColor', 'outlinePr', 'pageSetUpPr'];
const PAGE_TEXT_ORDER = ['oddHeader', 'oddFooter', 'evenHeader', 'evenFooter', 'firstHeader', 'firstFooter'];

/** The attributes that each setting decides. */
const VIEW_ATTRIBUTES: Record<string, string[] | undefined> = {
  gridlines: ['showGridLines'],
  hideZeros: ['showZeros'],
  rightToLeft: ['rightToLeft'],
  pageLayoutView: ['view'],
  zoom: ['zoomScale', 'zoomScaleNormal', 'zoomScalePageLayoutView'],
  selected: ['tabSelected'],
};
const PRINT_ATTRIBUTES: Partial<Record<keyof PrintSettings, string[]>> = {
  centerHorizontally: ['printOptions', 'horizontalCentered'],
  centerVertically: ['printOptions', 'verticalCentered'],
  headings: ['printOptions', 'headings'],
  gridlines: ['printOptions', 'gridLines'],
  paper: ['pageSetup', 'paperSize'],
  scale: ['pageSetup', 'scale'],
  firstPageNumber: ['pageSetup', 'firstPageNumber', 'useFirstPageNumber'],
  fitToPages: ['pageSetup', 'fitToWidth', 'fitToHeight'],
  pageOrder: ['pageSetup', 'pageOrder'],
  orientation: ['pageSetup', 'orientation'],
};

export function viewOf(frame: XmlNode): XmlNode {
  const view = frame.ensure('sheetViews', SHEET_ORDER).ensure('sheetView', ['sheetView', 'extLst']);
  return view.set({ workbookViewId: view.get('workbookViewId') ?? 0 });
}

function copyAttributes(to: XmlNode, from: XmlNode | undefined, names: readonly string[]): void {
  for (const name of names) to.set({ [name]: from?.get(name) });
}

function graftView(frame: XmlNode, wanted: XmlNode, { settings, freeze }: SheetModel): void {
  const given = viewOf(wanted);
  for (const key of givenKeys(settings)) {
    const names = VIEW_ATTRIBUTES[key];
    if (names) copyAttributes(viewOf(frame), given, names);
  }
  if (freeze) viewOf(frame).replace('pane', given.child('pane'), VIEW_ORDER);
  if (!freeze && settings.selection === undefined) return;
  const view = viewOf(frame);
  view.replace('selection', given.child('selection')?.set({ pane: view.child('pane')?.get('activePane') }), VIEW_ORDER);
}

function graftPrint(frame: XmlNode, wanted: XmlNode, print: PrintSettings): void {
  for (const key of givenKeys(print)) {
    const [element, ...names] = PRINT_ATTRIBUTES[key] ?? [];
    if (element) copyAttributes(frame.ensure(element, SHEET_ORDER), wanted.child(element), names);
  }
  if (print.margins) {
    const margins = wanted.ensure('pageMargins', SHEET_ORDER);
    copyAttributes(frame.child('pageMargins') ?? frame.insert(margins, SHEET_ORDER), margins, givenKeys(print.margins));
  }
  if (print.fitToPages || print.scale) {
    frame
      .ensure('sheetPr', SHEET_ORDER)
      .ensure('pageSetUpPr', PROPERTY_ORDER)
      .set({ fitToPage: print.fitToPages && true });
  }
  for (const [key, name] of [
    ['header', 'oddHeader'],
    ['footer', 'oddFooter'],
  ] as const) {
    if (print[key] === undefined) continue;
    frame.ensure('headerFooter', SHEET_ORDER).replace(name, wanted.child('headerFooter')?.child(name), PAGE_TEXT_ORDER);
  }
  if (print.rowBreaks) frame.replace('rowBreaks', wanted.child('rowBreaks'), SHEET_ORDER);
  if (print.columnBreaks) frame.replace('colBreaks', wanted.child('colBreaks'), SHEET_ORDER);
}

/** Takes the settings that a model gives from `wanted`, the worksheet that it would make alone. All others stay. */
export function graftSettings(frame: XmlNode, wanted: XmlNode, model: SheetModel): void {
  const { tabColor, protection, print } = model.settings;
  graftView(frame, wanted, model);
  if (print) graftPrint(frame, wanted, print);
  if (tabColor)
    frame
      .ensure('sheetPr', SHEET_ORDER)
      .replace('tabColor', wanted.child('sheetPr')?.child('tabColor'), PROPERTY_ORDER);
  if (protection !== undefined) frame.replace('sheetProtection', wanted.child('sheetProtection'), SHEET_ORDER);
  const levels = wanted.ensure('sheetFormatPr', SHEET_ORDER);
  for (const name of ['outlineLevelRow', 'outlineLevelCol']) {
    if (!levels.get(name)) continue;
    const format = frame.child('sheetFormatPr') ?? frame.insert(levels, SHEET_ORDER);
    format.set({ [name]: Math.max(Number(levels.get(name)), Number(format.get(name) ?? 0)) });
  }
}
