import { formatRange, parseRange, type SheetModel, toAddress } from '../../../../sheet/index.js';
import { element, whenFalse, whenTrue } from '../markup.js';

function paneAndSelection({ freeze, settings }: SheetModel): string {
  const { rows = 0, columns = 0 } = freeze ?? {};
  const range = settings.selection === undefined ? undefined : parseRange(settings.selection);
  const selection = range && { activeCell: toAddress(range.top, range.left), sqref: formatRange(range) };
  if (rows === 0 && columns === 0) return selection ? element('selection', selection) : '';
  const pane = rows === 0 ? 'topRight' : columns === 0 ? 'bottomLeft' : 'bottomRight';
  const split = { xSplit: columns || undefined, ySplit: rows || undefined, topLeftCell: toAddress(rows, columns) };
  return (
    element('pane', { ...split, activePane: pane, state: 'frozen' }) + element('selection', { pane, ...selection })
  );
}

export function sheetViewsXml(sheet: SheetModel, selected: boolean): string {
  const { gridlines, hideZeros, rightToLeft, pageLayoutView, zoom } = sheet.settings;
  const attributes = {
    showGridLines: whenFalse(gridlines),
    showZeros: whenFalse(!hideZeros),
    rightToLeft: whenTrue(rightToLeft),
    tabSelected: whenTrue(selected),
    view: pageLayoutView ? 'pageLayout' : undefined,
    zoomScale: zoom,
    [pageLayoutView ? 'zoomScalePageLayoutView' : 'zoomScaleNormal']: zoom,
    workbookViewId: 0,
  };
  return element('sheetViews', {}, element('sheetView', attributes, paneAndSelection(sheet)));
}
