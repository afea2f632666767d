import { addLinks, type CellRange, type DecodedLayout, type DecodedRow, emptyLayout } from '../../../sheet/index.js';
import { basePixels, storedPixels, withoutUnset } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { IGNORE_NUMBER_AS_TEXT, ISF_IGNORED_ERRORS } from '../shared-features.js';
import { readHyperlink, untilNull } from './hyperlink.js';
import { type Dialect, RecordReader } from './record-reader.js';
import type { BiffRecord } from './records.js';
import { CELL_RECORDS } from './sheet-cells.js';
import { SheetSetup } from './sheet-setup.js';
import type { XlsStyles } from './styles.js';

const LAST_COLUMN = 255;
const UNREAD = new Map<number, string>([
  [RECORD.Note, 'comments'],
  [RECORD.CondFmt, 'conditional formats'],
  [RECORD.CondFmt12, 'conditional formats'],
  [RECORD.Dv, 'data validations'],
  [RECORD.SxView, 'pivot tables'],
  [RECORD.FeatHdr11, 'tables'],
  [RECORD.Scenario, 'scenarios'],
  [RECORD.Qsi, 'data connections'],
  [RECORD.BkHim, 'images'],
]);
/** By an object's `ot`. Comments have records of their own, and every filter button is a drop-down object. */
const OBJECTS: Readonly<Record<number, string>> = { 5: 'charts', 8: 'images', 20: '', 25: '' };

function rangeAt(data: Buffer, at: number): CellRange | undefined {
  const [top, bottom, left, right] = [0, 2, 4, 6].map((offset) => data.readUInt16LE(at + offset));
  const range = { top, left, bottom, right: Math.min(right, LAST_COLUMN) };
  return top <= bottom && left <= range.right ? range : undefined;
}

export function readDimensions(data: Buffer, biff8: boolean): CellRange | undefined {
  const size = biff8 && data.length >= 12 ? 4 : 2;
  const [top, bottom] = [data.readUIntLE(0, size), data.readUIntLE(size, size) - 1];
  const [left, right] = [data.readUInt16LE(2 * size), Math.min(data.readUInt16LE(2 * size + 2) - 1, LAST_COLUMN)];
  return top <= bottom && left <= right && bottom <= 0xffff ? { top, left, bottom, right } : undefined;
}

/** Gathers all of a sheet but its cells, which may come in any order and before or after what describes them. */
export class SheetSurvey {
  readonly layout: DecodedLayout = emptyLayout();
  readonly rowLayouts = new Map<number, DecodedRow['layout']>();
  readonly setup: SheetSetup;
  rowsAscend = true;
  filtered = false;
  readonly #dialect: Dialect;
  readonly #styles: XlsStyles;
  #lastRow = 0;
  #frozen = false;
  /** A custom view repeats the sheet's settings with values of its own. */
  #inCustomView = false;
  /** Where the links of the last HLink record start, which a tip may follow. */
  #lastLinks = 0;

  constructor(dialect: Dialect, styles: XlsStyles) {
    this.#dialect = dialect;
    this.#styles = styles;
    this.setup = new SheetSetup(dialect, this.layout);
  }

  readonly read = (record: BiffRecord): void => {
    const { type, data } = record;
    if (CELL_RECORDS.has(type)) {
      if (data.readUInt16LE(0) < this.#lastRow) this.rowsAscend = false;
      this.#lastRow = data.readUInt16LE(0);
    } else if (type === RECORD.Row) {
      this.#readRow(data);
    } else if (type === RECORD.UserSViewBegin || type === RECORD.UserSViewEnd) {
      this.#inCustomView = type === RECORD.UserSViewBegin;
    } else if (!this.#inCustomView) {
      this.#readLayout(record);
      this.setup.read(record);
    }
  };

  /** Notes a record that is too short. */
  lose({ type }: BiffRecord): void {
    this.layout.unread.add(type === RECORD.HLink ? 'unreadable links' : 'damaged settings');
  }

  #readLayout(record: BiffRecord): void {
    const { type, data } = record;
    const { layout } = this;
    const word = (at: number): number => data.readUInt16LE(at);
    if (type === RECORD.ColInfo) this.#readColumns(data);
    else if (type === RECORD.Window2) this.#readWindow(word(0));
    else if (type === RECORD.Pane && this.#frozen) layout.freeze = { rows: word(2), columns: word(0) };
    else if (type === RECORD.Scl && word(0) !== word(2)) layout.settings.zoom = Math.round((100 * word(0)) / word(2));
    else if (type === RECORD.SheetExt) layout.settings.tabColor = this.#styles.colors[word(16) & 0x7f];
    else if (type === RECORD.DxGCol) layout.defaultPixels = storedPixels(word(0) / 256, this.#styles.fonts[0]);
    else if (type === RECORD.DefColWidth) layout.defaultPixels ??= basePixels(word(0), this.#styles.fonts[0]);
    else if (type === RECORD.DefaultRowHeight && word(0) & 1) layout.defaultHeight = word(2) / 20;
    else if (type === RECORD.AutoFilterInfo) this.filtered = true;
    else if (type === RECORD.Feat && word(12) === ISF_IGNORED_ERRORS) this.#readIgnoredErrors(data);
    else if (type === RECORD.MergeCells) {
      for (let i = 0; i < word(0); i++) layout.merges.push(...[rangeAt(data, 2 + i * 8) ?? []].flat());
    } else if (type === RECORD.HLink) {
      this.#lastLinks = layout.links.length;
      addLinks(layout, rangeAt(data, 0), readHyperlink(new RecordReader(this.#dialect, record, 8)));
    } else if (type === RECORD.HLinkTooltip) {
      for (const link of layout.links.slice(this.#lastLinks)) link.tip = untilNull(data.subarray(10));
    } else {
      const unread = type === RECORD.Obj ? (OBJECTS[word(4)] ?? 'shapes') : UNREAD.get(type);
      if (unread) layout.unread.add(unread);
    }
  }

  /** FeatFormulaErr2, [MS-XLS] 2.4.111. */
  #readIgnoredErrors(data: Buffer): void {
    const count = data.readUInt16LE(19);
    if (!(data.readUInt8(27 + count * 8) & IGNORE_NUMBER_AS_TEXT)) return;
    for (let i = 0; i < count; i++) this.layout.numbersAsText.push(...[rangeAt(data, 27 + i * 8) ?? []].flat());
  }

  /** [MS-XLS] 2.4.221. */
  #readRow(data: Buffer): void {
    const flags = data.readUInt16LE(12);
    const layout = withoutUnset({
      height: flags & 0x40 ? (data.readUInt16LE(6) & 0x7fff) / 20 : undefined,
      style: flags & 0x80 ? this.#styles.formats[data.readUInt16LE(14) & 0xfff]?.style : undefined,
      hidden: (flags & 0x20) !== 0,
      outlineLevel: flags & 7 || undefined,
      collapsed: (flags & 0x10) !== 0,
    });
    if (layout) this.rowLayouts.set(data.readUInt16LE(0), layout);
    this.layout.rowOutlineLevels = Math.max(this.layout.rowOutlineLevels ?? 0, flags & 7);
  }

  /** [MS-XLS] 2.4.53. */
  #readColumns(data: Buffer): void {
    const [first, last, width, style, flags] = [0, 2, 4, 6, 8].map((at) => data.readUInt16LE(at));
    const layout = withoutUnset({
      pixels: storedPixels(width / 256, this.#styles.fonts[0]) || undefined,
      style: this.#styles.formats[style]?.style,
      hidden: (flags & 1) !== 0 || width === 0,
      outlineLevel: (flags >> 8) & 7 || undefined,
      collapsed: (flags & 0x1000) !== 0,
    });
    for (let column = first; column <= Math.min(last, LAST_COLUMN); column++) this.layout.columns[column] = layout;
  }

  /** [MS-XLS] 2.4.346. */
  #readWindow(flags: number): void {
    const { settings } = this.layout;
    this.#frozen = (flags & 0x08) !== 0;
    if (!(flags & 0x02)) settings.gridlines = false;
    if (!(flags & 0x10)) settings.hideZeros = true;
    if (flags & 0x40) settings.rightToLeft = true;
  }
}
