import { MAX_COLUMNS } from '../../../core/index.js';
import { type CellFormat, type DecodedLayout, emptyLayout, storedRange } from '../../../sheet/index.js';
import { INDEXED_COLORS, toNumber, withoutUnset, type XmlElement } from '../../shared/index.js';
import { toA1 } from './sheet-rows.js';

const UNREAD = new Map([
  ['ConditionalFormatting', 'conditional formats'],
  ['DataValidation', 'data validations'],
  ['PivotTable', 'pivot tables'],
  ['QueryTable', 'data connections'],
]);

function toPixels(points: number | undefined): number | undefined {
  return points ? Math.round(points / 0.75) : undefined;
}

/** The `Column` element of each column that has one. */
export function columnElements(table: XmlElement | undefined): (XmlElement | undefined)[] {
  const elements: (XmlElement | undefined)[] = [];
  for (const element of table?.all('Column') ?? []) {
    const first = Math.max(elements.length, Math.floor(element.number('Index') ?? 0) - 1);
    const end = Math.min(first + 1 + Math.max(0, element.number('Span') ?? 0), MAX_COLUMNS);
    for (let column = first; column < end; column++) elements[column] = element;
  }
  return elements;
}

/** All but what the cells carry. */
export function readLayout(sheet: XmlElement, formats: ReadonlyMap<string, CellFormat>): DecodedLayout {
  const table = sheet.child('Table');
  const options = sheet.child('WorksheetOptions');
  const has = (name: string): boolean => options?.child(name) !== undefined;
  const count = (name: string): number | undefined => toNumber(options?.child(name)?.text) || undefined;
  const height = table?.number('DefaultRowHeight') ?? 0;
  const filter = sheet.child('AutoFilter')?.get('Range');
  const unread = new Set(sheet.children.flatMap(({ name }) => UNREAD.get(name) ?? []));
  return {
    ...emptyLayout(),
    settings: {
      ...withoutUnset({
        zoom: count('Zoom'),
        rightToLeft: has('DisplayRightToLeft') || sheet.flag('RightToLeft'),
        hideZeros: has('DoNotDisplayZeros'),
        tabColor: INDEXED_COLORS[count('TabColorIndex') ?? -1],
      }),
      ...(has('DoNotDisplayGridlines') && { gridlines: false }),
    },
    columns: columnElements(table).map(
      (column) =>
        column &&
        withoutUnset({
          pixels: toPixels(column.number('Width')),
          style: formats.get(column.get('StyleID') ?? '')?.style,
          hidden: column.flag('Hidden'),
        }),
    ),
    defaultPixels: toPixels(table?.number('DefaultColumnWidth')),
    // Excel states this even where it only follows from the font.
    defaultHeight: height > 1.75 * (formats.get('Default')?.style.font?.size ?? 11) ? height : undefined,
    freeze: has('FreezePanes')
      ? { rows: count('SplitHorizontal') ?? 0, columns: count('SplitVertical') ?? 0 }
      : undefined,
    filter: filter ? storedRange(toA1(filter)) : undefined,
    unread,
  };
}
