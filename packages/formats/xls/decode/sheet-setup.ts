import type { CellRange, DecodedLayout } from '../../../sheet/index.js';
import { addSetup, noteUnheld, OLD_MARGINS, type Permission, type StoredPrint } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { ISF_PROTECTION, PERMISSION_BITS } from '../shared-features.js';
import type { SheetEntry } from './globals.js';
import { type Dialect, RecordReader } from './record-reader.js';
import type { BiffRecord } from './records.js';

const MARGINS = new Map<number, keyof typeof OLD_MARGINS>([
  [RECORD.TopMargin, 'top'],
  [RECORD.RightMargin, 'right'],
  [RECORD.BottomMargin, 'bottom'],
  [RECORD.LeftMargin, 'left'],
]);
/** The records of which only the first word counts. */
const WORDS = new Set<number>([
  RECORD.Protect,
  RECORD.Password,
  RECORD.ObjProtect,
  RECORD.ScenarioProtect,
  RECORD.HCenter,
  RECORD.VCenter,
  RECORD.PrintGrid,
  RECORD.PrintRowCol,
  RECORD.WsBool,
  RECORD.Window2,
  RECORD.CalcMode,
  RECORD.CalcIter,
]);
/** The pane at the top left, which is the only one of a sheet that is not split. */
const FIRST_PANE = 3;

/** Gathers how a sheet is opened, protected and printed. */
export class SheetSetup {
  readonly #dialect: Dialect;
  readonly #layout: DecodedLayout;
  readonly #words = new Map<number, number>();
  readonly #margins: NonNullable<StoredPrint['margins']> = { ...OLD_MARGINS };
  readonly #print: StoredPrint = { margins: this.#margins };
  readonly #selections: CellRange[] = [];
  #pane: number | undefined;
  #pageLayoutView = false;
  #permissions: number | undefined;

  constructor(dialect: Dialect, layout: DecodedLayout) {
    this.#dialect = dialect;
    this.#layout = layout;
  }

  read(record: BiffRecord): void {
    const { type, data } = record;
    const { unread } = this.#layout;
    const word = (at: number): number => data.readUInt16LE(at);
    const side = MARGINS.get(type);
    if (side) this.#margins[side] = data.readDoubleLE(0);
    else if (WORDS.has(type)) this.#words.set(type, word(0));
    else if (type === RECORD.Setup) this.#readPage(data);
    else if (type === RECORD.Header) this.#print.header = this.#pageText(record);
    else if (type === RECORD.Footer) this.#print.footer = this.#pageText(record);
    else if (type === RECORD.HorizontalPageBreaks) this.#print.rowBreaks = this.#breaks(data);
    else if (type === RECORD.VerticalPageBreaks) this.#print.columnBreaks = this.#breaks(data);
    else if (type === RECORD.Pane) this.#pane = data.readUInt8(8);
    else if (type === RECORD.Selection && word(7) > 0)
      this.#selections[data[0]] = {
        top: word(9),
        bottom: word(11),
        left: data.readUInt8(13),
        right: data.readUInt8(14),
      };
    else if (type === RECORD.PLV) this.#pageLayoutView = (word(14) & 1) !== 0;
    else if (type === RECORD.FeatHdr && word(12) === ISF_PROTECTION && data.length > 20) this.#permissions = word(19);
    else if (type === RECORD.Feat) noteUnheld(unread, { editableRanges: word(12) === ISF_PROTECTION });
    else if (type === RECORD.HeaderFooter) noteUnheld(unread, { otherPages: word(28) & 3 });
    else if (type === RECORD.AutoFilter) noteUnheld(unread, { criteria: true });
  }

  /** Adds it all to the layout, which is otherwise complete. */
  end({ tab, names }: SheetEntry): void {
    const layout = this.#layout;
    const has = (type: number, mask = 0xffff): boolean => ((this.#words.get(type) ?? 0) & mask) !== 0;
    const lacks = (type: number, mask: number): boolean => ((this.#words.get(type) ?? mask) & mask) !== mask;
    const allows = (permission: Permission): boolean => {
      if (permission === 'editObjects') return !has(RECORD.ObjProtect);
      if (permission === 'editScenarios') return !has(RECORD.ScenarioProtect);
      if (this.#permissions === undefined) return permission.startsWith('select');
      return ((this.#permissions >> PERMISSION_BITS.indexOf(permission)) & 1) === 1;
    };
    addSetup(layout, {
      ...tab,
      selected: has(RECORD.Window2, 0x200),
      selection: this.#selections[this.#pane ?? FIRST_PANE],
      pageLayoutView: this.#pageLayoutView,
      protection: has(RECORD.Protect) ? { passwordHash: this.#words.get(RECORD.Password), allows } : undefined,
      print: {
        ...this.#print,
        centerHorizontally: has(RECORD.HCenter),
        centerVertically: has(RECORD.VCenter),
        gridlines: has(RECORD.PrintGrid),
        headings: has(RECORD.PrintRowCol),
        fitToPages: has(RECORD.WsBool, 0x100) ? (this.#print.fitToPages ?? { wide: 1, tall: 1 }) : undefined,
      },
      names,
    });
    const outlined = layout.rowOutlineLevels || layout.columns.some((column) => column?.outlineLevel);
    noteUnheld(layout.unread, {
      split: this.#pane !== undefined && !layout.freeze,
      // fDspFmla and fSLV, and fDspRwCol
      view: has(RECORD.Window2, 0x801) || lacks(RECORD.Window2, 0x04),
      outline: outlined && lacks(RECORD.WsBool, 0xc0),
      calculation: this.#words.get(RECORD.CalcMode) === 0 || has(RECORD.CalcIter),
    });
  }

  #pageText(record: BiffRecord): string {
    const reader = new RecordReader(this.#dialect, record);
    return reader.ended ? '' : reader.text(this.#dialect.biff8 ? reader.u16() : reader.u8());
  }

  #breaks(data: Buffer): number[] {
    const size = this.#dialect.biff8 ? 6 : 2;
    return Array.from({ length: data.readUInt16LE(0) }, (_, i) => data.readUInt16LE(2 + i * size));
  }

  /** [MS-XLS] 2.4.257. */
  #readPage(data: Buffer): void {
    const [paper, scale, first, wide, tall, flags] = [0, 2, 4, 6, 8, 10].map((at) => data.readUInt16LE(at));
    const print = this.#print;
    print.fitToPages = { wide, tall };
    print.pageOrder = flags & 0x01 ? 'overThenDown' : 'downThenOver';
    print.firstPageNumber = flags & 0x80 ? first : undefined;
    // fNoPls says that the printer's settings mean nothing, and fNoOrient the same of the orientation.
    if (!(flags & 0x04)) Object.assign(print, { paper, scale, orientation: flags & 0x42 ? 'portrait' : 'landscape' });
    noteUnheld(this.#layout.unread, { printOptions: flags & 0x0c38 });
    if (data.length >= 32)
      Object.assign(this.#margins, { header: data.readDoubleLE(16), footer: data.readDoubleLE(24) });
  }
}
