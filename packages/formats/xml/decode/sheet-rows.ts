import { describeValue, MAX_COLUMNS, MAX_ROWS, MAX_TEXT_LENGTH } from '../../../core/index.js';
import {
  addLinks,
  attempt,
  type CellDetail,
  type CellFormat,
  type CellPosition,
  type CellRange,
  cutText,
  DecodedCell,
  type DecodedLayout,
  type DecodedRow,
  damagedFile,
  fromR1C1,
  isoCell,
  isoSerial,
  numberCell,
  PLAIN_FORMAT,
  storedFormula,
  storedRange,
} from '../../../sheet/index.js';
import { type Oddities, toNumber, withoutUnset, XmlElement, type XmlHandler, type XmlTag } from '../../shared/index.js';
import { CellData } from './cell-data.js';

export interface RowContext {
  sheet: string;
  formats: ReadonlyMap<string, CellFormat>;
  /** What a cell has if neither it nor its row names a style. */
  columnFormat(column: number): CellFormat;
  dateShift: number;
  oddities: Oddities;
  /** Whether blank cells and row layouts are wanted. */
  complete: boolean;
  /** Takes the merges and links, which this format keeps on the cells. */
  layout?: DecodedLayout;
}

/** Depths, counted from the `Table` element. */
const [ROW, CELL, DATA] = [2, 3, 4];

export function toA1(formula: string, at: CellPosition = { row: 0, column: 0 }): string | undefined {
  return attempt(() => storedFormula(fromR1C1(formula.replace(/^\s*=/, ''), at)));
}

/** Turns the tags of a `Table` element into rows. */
export class SheetRows implements XmlHandler {
  done = false;
  readonly #context: RowContext;
  readonly #data = new CellData();
  #rows: DecodedRow[] = [];
  #current: DecodedRow = { row: -1, cells: [] };
  #rowSpan = 0;
  #rowFormat: CellFormat | undefined;
  #column = -1;
  #across = 0;
  #format: CellFormat = PLAIN_FORMAT;
  #detail: CellDetail | undefined;
  #type: string | undefined;
  #inData = false;
  /** The text so far, inside a `Comment`. */
  #note: string | undefined;
  #rowFault: string | undefined;
  #cellFault: string | undefined;

  constructor(context: RowContext) {
    this.#context = context;
  }

  /** The rows that have ended since the last call. */
  take(): DecodedRow[] {
    return this.#rows.splice(0);
  }

  open(name: string, tag: XmlTag): void {
    if (this.#inData) this.#data.open(name, tag);
    else if (this.#note !== undefined) this.#note += tag.depth > DATA + 1 ? tag.text() : '';
    else if (tag.depth === ROW && name === 'Row') this.#openRow(tag);
    else if (tag.depth === CELL && name === 'Cell') this.#openCell(tag);
    else if (tag.depth === DATA && name === 'Comment') this.#note = '';
    else if (tag.depth === DATA && name === 'Data') {
      this.#inData = true;
      this.#type = tag.keyword('Type') ?? 'String';
      this.#data.reset();
    }
  }

  close(name: string, tag: XmlTag): void {
    if (this.#inData && tag.depth > DATA) {
      this.#data.close(name, tag);
    } else if (this.#inData) {
      this.#data.add(tag);
      this.#inData = false;
    } else if (this.#note !== undefined) {
      if (tag.depth > DATA) this.#note += tag.text();
      else this.#closeNote(this.#note);
    } else if (this.#cellFault && tag.depth === CELL && name === 'Cell') {
      this.#misplaced(this.#cellFault);
    } else if (this.#rowFault && tag.depth === ROW && name === 'Row') {
      this.#misplaced(this.#rowFault);
    } else if (tag.depth === CELL && name === 'Cell') {
      const cell = this.#cell();
      if (cell) this.#current.cells.push(cell);
      this.#column += this.#across;
    } else if (tag.depth === ROW && name === 'Row') {
      const { row, cells, layout } = this.#current;
      if (cells.length > 0 || layout) this.#rows.push(this.#current);
      for (let more = 1; layout && more <= this.#rowSpan; more++)
        this.#rows.push({ row: row + more, cells: [], layout });
    } else if (tag.depth === 1) {
      this.done = true;
    }
  }

  /** Where a row or a cell is, and how many more it spans. If that place is not free, the fault in its stead. */
  #place(tag: XmlTag, last: number, spanName: string, limit: number): [number, number] | string {
    const index = (tag.numeric('Index') ?? last + 2) - 1;
    if (!Number.isInteger(index) || index <= last || index >= limit) {
      const what = limit === MAX_ROWS ? 'a row' : `a cell in row ${this.#current.row + 1}`;
      return `${what} of ${describeValue(this.#context.sheet)} takes the place ${index + 1}, where only ${last + 2} to ${limit} are free`;
    }
    const stated = tag.numeric(spanName) ?? 0;
    const span = Math.min(Math.max(0, Math.floor(stated) || 0), limit - 1 - index);
    if (span !== stated)
      this.#oddity('span', `A ${spanName} of ${describeValue(tag.attribute(spanName))} is read as ${span}.`);
    return [index, span];
  }

  /** What has no place is passed over, unless a value would go with it. Excel refuses such a file, too. */
  #misplaced(fault: string): void {
    const holdsValue = this.#detail !== undefined || (this.#type !== undefined && this.#data.text !== '');
    if (holdsValue) throw damagedFile(fault, { sheet: this.#context.sheet });
    this.#oddity('place', `An empty row or cell is skipped: ${fault}.`);
  }

  #closeNote(text: string): void {
    const { layout } = this.#context;
    this.#note = undefined;
    if (!layout || text === '' || this.#cellFault) return;
    layout.notes ??= [];
    layout.notes.push({ row: this.#current.row, column: this.#column, text: cutText(text, MAX_TEXT_LENGTH) });
  }

  #formatOf(tag: XmlTag): CellFormat | undefined {
    const id = tag.attribute('StyleID');
    const format = id === undefined ? undefined : this.#context.formats.get(id);
    if (id !== undefined && !format) this.#oddity('style', `The style ${describeValue(id)} is used but not defined.`);
    return format;
  }

  #oddity(topic: string, message: string): void {
    this.#context.oddities.add(
      topic,
      message,
      Math.max(0, this.#current.row),
      this.#column < 0 ? undefined : this.#column,
    );
  }

  #openRow(tag: XmlTag): void {
    const place = this.#place(tag, this.#current.row + this.#rowSpan, 'Span', MAX_ROWS);
    this.#rowFault = typeof place === 'string' ? place : undefined;
    this.#type = undefined;
    this.#detail = undefined;
    if (typeof place === 'string') return;
    const [row, span] = place;
    this.#current = { row, cells: [] };
    this.#rowSpan = span;
    this.#column = -1;
    this.#rowFormat = this.#formatOf(tag);
    if (!this.#context.complete || tag.attributeCount === 0) return;
    const element = new XmlElement('Row', tag.attributes());
    const height = element.flag('AutoFitHeight', true) ? undefined : element.number('Height');
    this.#current.layout = withoutUnset({ height, style: this.#rowFormat?.style, hidden: element.flag('Hidden') });
  }

  #openCell(tag: XmlTag): void {
    const place = this.#rowFault ?? this.#place(tag, this.#column, 'MergeAcross', MAX_COLUMNS);
    this.#cellFault = typeof place === 'string' ? place : undefined;
    if (typeof place !== 'string') [this.#column, this.#across] = place;
    const at = { row: this.#current.row, column: this.#column };
    this.#format = this.#formatOf(tag) ?? this.#rowFormat ?? this.#context.columnFormat(at.column);
    this.#type = undefined;
    const formula = tag.attribute('Formula');
    const array = formula && tag.attribute('ArrayRange');
    this.#detail = formula
      ? { formula: () => toA1(formula, at), array: array ? storedRange(toA1(array, at)) : undefined }
      : undefined;
    if (this.#context.layout && !this.#cellFault) this.#addToLayout(this.#context.layout, tag, at);
  }

  #addToLayout(layout: DecodedLayout, tag: XmlTag, { row, column }: CellPosition): void {
    const cell: CellRange = { top: row, left: column, bottom: row, right: column };
    const down = Math.max(0, Math.floor(tag.numeric('MergeDown') || 0));
    if (down > 0 || this.#across > 0)
      layout.merges.push({ ...cell, bottom: Math.min(row + down, MAX_ROWS - 1), right: column + this.#across });
    const [, target, location] = /^([^#]*)#?(.*)$/s.exec(tag.attribute('HRef') ?? '') ?? [];
    addLinks(layout, cell, {
      target: target || undefined,
      location: location || undefined,
      tip: tag.attribute('HRefScreenTip'),
    });
  }

  #cell(): DecodedCell | undefined {
    const { row } = this.#current;
    const [column, format, detail, type] = [this.#column, this.#format, this.#detail, this.#type];
    const { text, runs } = this.#data;
    if (type === 'String')
      return new DecodedCell(row, column, 'text', text, format, runs ? { ...detail, runs } : detail);
    const value = type === undefined ? '' : text.trim();
    if (value === '') {
      if (detail) return new DecodedCell(row, column, 'text', '', format, { ...detail, uncalculated: true });
      return this.#context.complete && format !== PLAIN_FORMAT
        ? new DecodedCell(row, column, 'blank', '', format)
        : undefined;
    }
    if (type === 'Number' && Number.isFinite(toNumber(value))) {
      return numberCell(row, column, Number(value), format, this.#context.dateShift, detail);
    }
    if (type === 'DateTime' && Number.isFinite(isoSerial(value))) {
      if (format.kind !== 'time') return isoCell(row, column, value, format, detail);
      // A duration is written as the date that its serial would be.
      const shift = value >= '1904' ? this.#context.dateShift : 0;
      return new DecodedCell(row, column, 'time', isoSerial(value) - shift, format, detail);
    }
    if (type === 'Boolean' && /^(?:[01]|true|false)$/i.test(value))
      return new DecodedCell(row, column, 'boolean', /^[1t]/i.test(value), format, detail);
    if (type === 'Error') return new DecodedCell(row, column, 'error', value, format, detail);
    this.#oddity(
      'type',
      `${describeValue(text)} does not fit the type ${describeValue(type)} that its cell states. It is read as text.`,
    );
    return new DecodedCell(row, column, 'text', text, format, detail);
  }
}
