import { formatKind, type StyleId } from '../../sheet/index.js';
import { isTime, type StoredRow, type StoredTime, shownValue } from '../cells/index.js';
import { cellKey, type SheetState } from '../state/index.js';
import { inheritedStyle } from './ranges.js';

const LINK_STYLE = { font: { color: '#0563C1', underline: true } };
const TIME_FORMATS = {
  date: 'yyyy-mm-dd',
  timestamp: 'yyyy-mm-dd hh:mm:ss',
  time: 'hh:mm:ss',
  duration: '[h]:mm:ss',
};

/** Works out the style that each cell is shown in. */
export class CellStyler {
  readonly #sheet: SheetState;
  readonly #timeStyles = new Map<string, StyleId>();

  constructor(sheet: SheetState) {
    this.#sheet = sheet;
  }

  /** Whether each plain value in the row has just its column's style. */
  goesByColumn({ styles, layout }: StoredRow): boolean {
    return styles === undefined && layout?.style === undefined && this.#sheet.links.size === 0;
  }

  styleOf(row: StoredRow, column: number): StyleId {
    const sheet = this.#sheet;
    const own = row.styles?.[column];
    let style = own ?? inheritedStyle(sheet, row, column) ?? 0;
    if (sheet.links.size > 0 && sheet.links.has(cellKey(row.index, column))) {
      const { styles } = sheet.book;
      const link = styles.idOf(LINK_STYLE);
      style = own === undefined ? styles.merge(style, link) : styles.merge(link, own);
    }
    const value = row.values[column];
    if (typeof value !== 'object') return style;
    const shown = shownValue(value);
    return isTime(shown) ? this.#withTimeFormat(style, own !== undefined, shown) : style;
  }

  #withTimeFormat(style: StyleId, own: boolean, { kind, milliseconds }: StoredTime): StyleId {
    const fraction = milliseconds % 1000 === 0 ? '' : '.000';
    const key = `${style} ${own} ${kind}${fraction}`;
    const id = this.#timeStyles.get(key) ?? this.#addTimeFormat(style, own, kind, fraction);
    this.#timeStyles.set(key, id);
    return id;
  }

  #addTimeFormat(style: StyleId, own: boolean, kind: StoredTime['kind'], fraction: string): StyleId {
    const { styles, options } = this.#sheet.book;
    const { numberFormat: code = 'General' } = styles.get(style);
    // A date would be unreadable in a format that its row or column has for numbers.
    const keeps = own ? code !== 'General' : ['date', 'time'].includes(formatKind(code));
    if (keeps || options.formats === false) return style;
    return styles.merge(style, styles.idOf({ numberFormat: options.formats?.[kind] ?? TIME_FORMATS[kind] + fraction }));
  }
}
