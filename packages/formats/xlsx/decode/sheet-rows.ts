import { describeValue, MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import {
  type CellDetail,
  type CellFormat,
  type CellType,
  cellsInOrder,
  DecodedCell,
  type DecodedRow,
  damagedFile,
  isoCell,
  numberCell,
  PLAIN_FORMAT,
} from '../../../sheet/index.js';
import {
  type Oddities,
  type SharedStrings,
  sharedStringCell,
  withoutUnset,
  XmlElement,
  type XmlHandler,
  type XmlTag,
} from '../../shared/index.js';
import { columnOf, rowOf } from './cell-position.js';
import { SheetFormulas } from './sheet-formulas.js';
import { StringItem, unescapeText } from './string-item.js';
import type { DecodedStyles } from './styles.js';

export interface RowContext {
  sheet: string;
  styles: DecodedStyles;
  strings: SharedStrings;
  dateShift: number;
  oddities: Oddities;
  /** Whether blank cells and row layouts are wanted. */
  complete: boolean;
}

const ROW_DEPTH = 3;
const CELL_DEPTH = 4;

/** Turns the tags inside `sheetData` into rows. */
export class SheetRows implements XmlHandler {
  done = false;
  readonly #context: RowContext;
  readonly #inline: StringItem;
  readonly #formulas = new SheetFormulas();
  #inData = false;
  #rows: DecodedRow[] = [];
  #current: DecodedRow = { row: -1, cells: [] };
  /** Whether the row has no number, so that its first cell's address may give it one. */
  #unnumbered = false;
  #ordered = true;
  #rowFault: string | undefined;
  /** Whether the cell is in no column of a sheet. */
  #outside = false;
  #lastRow = -1;
  #column = -1;
  #type: string | undefined;
  #format: CellFormat = PLAIN_FORMAT;
  #value: number | string | undefined;
  #hasInline = false;
  #detail: CellDetail | undefined;

  constructor(context: RowContext) {
    this.#context = context;
    this.#inline = new StringItem(context.styles.font);
  }

  /** The rows that have ended since the last call. */
  take(): DecodedRow[] {
    const rows = this.#rows;
    this.#rows = [];
    return rows;
  }

  open(name: string, tag: XmlTag): void {
    if (!this.#inData) {
      this.#inData = name === 'sheetData' && tag.depth === 2;
    } else if (tag.depth === CELL_DEPTH) {
      if (name === 'c') this.#openCell(tag);
    } else if (tag.depth === CELL_DEPTH + 1) {
      if (name === 'f') this.#formulas.open(tag);
      else if (name === 'is') this.#inline.reset();
    } else if (tag.depth === ROW_DEPTH) {
      if (name === 'row') this.#openRow(tag);
    } else {
      this.#inline.open(name, tag);
    }
  }

  close(name: string, tag: XmlTag): void {
    if (!this.#inData) return;
    if (tag.depth === CELL_DEPTH + 1) {
      if (name === 'v') this.#readValue(tag);
      else if (name === 'f') this.#detail = this.#formulas.close(tag, this.#current.row, this.#column);
      else if (name === 'is') this.#hasInline = true;
    } else if (tag.depth === CELL_DEPTH) {
      const cell = name === 'c' ? this.#cell() : undefined;
      if (cell) this.#current.cells.push(cell);
    } else if (tag.depth === ROW_DEPTH) {
      if (name === 'row') this.#closeRow();
    } else if (tag.depth > CELL_DEPTH) {
      this.#inline.close(name, tag);
    } else {
      this.done = true;
    }
  }

  #openRow(tag: XmlTag): void {
    const number = tag.numeric('r');
    this.#unnumbered = number === undefined;
    this.#current = { row: this.#checkRow(number === undefined ? this.#current.row + 1 : number - 1), cells: [] };
    this.#column = -1;
    this.#ordered = true;
    if (this.#context.complete && tag.attributeCount > (this.#unnumbered ? 0 : 1)) this.#readLayout(tag);
  }

  /** A row that cannot exist stands in the place of the last one, until it turns out to hold a value. */
  #checkRow(row: number): number {
    const exists = Number.isInteger(row) && row >= 0 && row < MAX_ROWS;
    this.#rowFault = exists ? undefined : `has a row ${row + 1}, and rows run from 1 to ${MAX_ROWS}`;
    return exists ? row : this.#lastRow;
  }

  #misplaced(fault: string, holdsValue: boolean): void {
    const { sheet, oddities } = this.#context;
    const row = this.#rowFault ? undefined : this.#current.row;
    if (holdsValue) throw damagedFile(`the sheet ${describeValue(sheet)} ${fault}`, { sheet, row });
    oddities.add('place', `The sheet ${fault}. It is empty, and is skipped.`, Math.max(0, this.#current.row));
  }

  #readLayout(tag: XmlTag): void {
    const row = new XmlElement('row', tag.attributes());
    this.#current.layout = withoutUnset({
      height: row.flag('customHeight') ? row.number('ht') : undefined,
      style: row.flag('customFormat') ? this.#context.styles.formats[row.number('s') ?? 0]?.style : undefined,
      hidden: row.flag('hidden'),
      outlineLevel: row.number('outlineLevel') || undefined,
      collapsed: row.flag('collapsed'),
    });
  }

  #closeRow(): void {
    const current = this.#current;
    if (this.#rowFault) {
      this.#misplaced(this.#rowFault, false);
      return;
    }
    if (!this.#ordered || current.row <= this.#lastRow) {
      this.#context.oddities.add('order', 'Rows or cells are stored out of order.', current.row);
      current.cells = cellsInOrder(current.cells);
    }
    this.#lastRow = current.row;
    if (current.cells.length > 0 || current.layout) this.#rows.push(current);
  }

  #openCell(tag: XmlTag): void {
    if (this.#unnumbered) {
      this.#unnumbered = false;
      this.#current.row = this.#checkRow(rowOf(tag) ?? this.#current.row);
    }
    const column = columnOf(tag, this.#column + 1);
    this.#outside = !(column < MAX_COLUMNS) || this.#current.cells.length > 2 * MAX_COLUMNS;
    if (!this.#outside) {
      if (column <= this.#column) this.#ordered = false;
      this.#column = column;
    }
    this.#type = tag.keyword('t');
    const style = tag.numeric('s') ?? 0;
    this.#format = this.#context.styles.formats[style] ?? this.#missingFormat(style);
    this.#value = undefined;
    this.#hasInline = false;
    this.#detail = undefined;
  }

  #missingFormat(style: number): CellFormat {
    if (style !== 0)
      this.#oddity('style', `A cell has the style ${style}, which the file lacks. It is read without one.`);
    return PLAIN_FORMAT;
  }

  #oddity(topic: string, message: string): void {
    this.#context.oddities.add(topic, message, this.#current.row, this.#column);
  }

  #readValue(tag: XmlTag): void {
    const numeric = this.#type === undefined || this.#type === 's' || this.#type === 'n';
    const number = numeric ? tag.number() : Number.NaN;
    if (Number.isFinite(number)) {
      this.#value = number;
    } else {
      const text = tag.text();
      this.#value = this.#type === 'str' || this.#type === 'inlineStr' || text.trim() !== '' ? text : undefined;
    }
  }

  #make(type: CellType | 'blank', value: number | string | boolean, detail = this.#detail): DecodedCell {
    return new DecodedCell(this.#current.row, this.#column, type, value, this.#format, detail);
  }

  #cell(): DecodedCell | undefined {
    const value = this.#value;
    if (this.#outside || this.#rowFault) {
      const fault = this.#rowFault ?? `has a cell outside the columns A to XFD in row ${this.#current.row + 1}`;
      this.#misplaced(fault, value !== undefined || this.#hasInline || this.#detail !== undefined);
      return undefined;
    }
    if (typeof value === 'number') {
      const { sheet, strings, dateShift } = this.#context;
      const { row } = this.#current;
      return this.#type === 's'
        ? sharedStringCell(strings, value, { sheet, row, column: this.#column }, this.#format, this.#detail)
        : numberCell(row, this.#column, value, this.#format, dateShift, this.#detail);
    }
    if (this.#hasInline) {
      const { text, runs } = this.#inline;
      return this.#make('text', text, runs ? { ...this.#detail, runs } : this.#detail);
    }
    if (value !== undefined) return this.#fromText(value);
    if (this.#detail) return this.#make('text', '', { ...this.#detail, uncalculated: true });
    return this.#context.complete && this.#format !== PLAIN_FORMAT ? this.#make('blank', '') : undefined;
  }

  #fromText(text: string): DecodedCell {
    if (this.#type === 'e') return this.#make('error', text.trim());
    if (this.#type === 'd') return isoCell(this.#current.row, this.#column, text.trim(), this.#format, this.#detail);
    if (this.#type === 'b') {
      if (text === '1' || /^\s*(?:-?1|true)\s*$/i.test(text)) return this.#make('boolean', true);
      if (text === '0' || /^\s*(?:0|false)\s*$/i.test(text)) return this.#make('boolean', false);
    }
    if (this.#type !== 'str' && this.#type !== 'inlineStr') {
      this.#oddity('type', `${describeValue(text)} does not fit the type that its cell states. It is read as text.`);
    }
    return this.#make('text', unescapeText(text));
  }
}
