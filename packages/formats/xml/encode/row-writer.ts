import type { Place } from '../../../core/index.js';
import type { RowLayout, SheetModel, StyleId } from '../../../sheet/index.js';
import { cellPlace, type ReportLoss } from '../../shared/index.js';
import { type CellMark, CellMarks } from './cell-marks.js';
import { type CellTags, INHERITED, OPEN, typeEnding } from './cell-tags.js';
import { attributeText, HTML_NAMESPACE } from './element.js';
import type { Escaper } from './escaper.js';
import type { MarkupBuffer } from './markup-buffer.js';

const SLASH = 0x2f;

/** What the sheets of one file share. */
export interface SheetOutput {
  out: MarkupBuffer;
  tags: CellTags;
  escaper: Escaper;
  report: ReportLoss;
}

/** Writes rows, and the start tags of cells with their positions, styles, merges, links and notes. */
export class RowWriter {
  row = -1;
  readonly #sheet: SheetModel;
  readonly #output: SheetOutput;
  readonly #out: MarkupBuffer;
  readonly #tags: CellTags;
  readonly #marks: CellMarks;
  /** The current row's marks that are still to come. Absent in a row that no merge, link or note touches. */
  #pending: CellMark[] | undefined;
  /** The column that a cell without an index is in. */
  #next = 0;
  #rowHasStyle = false;
  /** The note of the cell that was opened last. */
  #note: { column: number; text: string } | undefined;

  constructor(sheet: SheetModel, output: SheetOutput) {
    this.#sheet = sheet;
    this.#output = output;
    this.#out = output.out;
    this.#tags = output.tags;
    this.#marks = new CellMarks(sheet);
  }

  place(column: number): Place {
    return cellPlace(this.#sheet, this.row, column);
  }

  startRow(row: number, layout?: RowLayout): void {
    this.#writeMarkedRows(row);
    this.#openRow(row, layout);
  }

  endRow(): void {
    if (this.#pending) this.#writeMarkedCells(this.#pending, Infinity);
    this.#out.markup(this.#tags.rowEnd);
  }

  end(): void {
    this.#writeMarkedRows(Infinity);
    const count = this.#marks.missed;
    if (count === 0) return;
    const what = 'a merge, link or note that comes after its row was written, or a link or note that a merge covers';
    this.#output.report('merge or link', what, { sheet: this.#sheet.name, count });
  }

  /** Writes all that comes before a cell's value. Gives false, having written nothing, for a cell that a merge covers. */
  openCell(column: number, style: StyleId, type: number): boolean {
    if (this.#pending) return this.#openMarkedCell(this.#pending, column, style, type);
    this.#openPlainCell(column, style, type);
    return true;
  }

  blank(column: number, style: StyleId): void {
    if (this.#pending && this.#marks.covers(column)) return;
    this.openCell(column, style, OPEN);
    this.#out.text('/>');
  }

  #openPlainCell(column: number, style: StyleId, type: number): void {
    const named = style !== 0 || this.#rowHasStyle || this.#sheet.columns[column]?.style ? style : INHERITED;
    if (column === this.#next) {
      this.#out.markup(this.#tags.whole(named, type));
    } else {
      this.#out.markup(this.#tags.indexedCellStart);
      this.#out.digits(column + 1);
      this.#out.markup(this.#tags.afterIndex(named, type));
    }
    this.#next = column + 1;
  }

  #openMarkedCell(pending: CellMark[], column: number, style: StyleId, type: number): boolean {
    if (this.#marks.covers(column)) {
      this.#output.report('merged value', 'a value in a cell that a merge covers', this.place(column));
      return false;
    }
    this.#writeMarkedCells(pending, column);
    const mark = pending.at(-1)?.column === column ? pending.pop() : undefined;
    this.#startMarkedCell(mark ?? { column }, style);
    this.#out.text(typeEnding(type));
    return true;
  }

  #startMarkedCell({ column, merge, link, note }: CellMark, style: StyleId): void {
    // LibreOffice ignores the index of a cell with a tip, so an empty cell leads up to it.
    if (link?.tip && column > this.#next) this.blank(column - 1, INHERITED);
    this.#openPlainCell(column, style, OPEN);
    if (merge) this.#next = merge.right + 1;
    const attributes = {
      'ss:MergeAcross': merge && merge.right > merge.left && merge.right - merge.left,
      'ss:MergeDown': merge && merge.bottom > merge.top && merge.bottom - merge.top,
      'ss:HRef': link && (link.target ?? '') + (link.location ? `#${link.location}` : ''),
      'x:HRefScreenTip': link?.tip,
    };
    this.#out.text(attributeText(attributes, (text) => this.#output.escaper.escape(text, this.place(column))));
    if (note !== undefined) this.#note = { column, text: note };
  }

  /** A note follows its cell's value. The finished cell is opened again, so that writing values need not know of notes. */
  #writeNote(): void {
    if (!this.#note) return;
    const out = this.#out;
    const text = this.#output.escaper.escape(this.#note.text, this.place(this.#note.column));
    const empty = out.bytes[out.length - 2] === SLASH;
    out.length -= (empty ? '/>' : '</Cell>').length;
    out.text(
      `${empty ? '>' : ''}<Comment><ss:Data xmlns="${HTML_NAMESPACE}"><Font>${text}</Font></ss:Data></Comment></Cell>`,
    );
    this.#note = undefined;
  }

  /** A merge, a link or a note needs a cell to stand on, even where none was written. */
  #writeMarkedCells(pending: CellMark[], before: number): void {
    this.#writeNote();
    for (let mark = pending.at(-1); mark && mark.column < before; mark = pending.at(-1)) {
      pending.pop();
      this.#startMarkedCell(mark, INHERITED);
      this.#out.text('/>');
      this.#writeNote();
    }
  }

  #writeMarkedRows(before: number): void {
    for (let row = this.#marks.nextRow(before); row < before; row = this.#marks.nextRow(before)) {
      this.#openRow(row);
      this.endRow();
    }
  }

  #openRow(row: number, layout?: RowLayout): void {
    const out = this.#out;
    if (row === this.row + 1) {
      out.markup(this.#tags.rowStart);
    } else {
      out.markup(this.#tags.indexedRowStart);
      out.digits(row + 1);
      out.byte(34);
    }
    this.row = row;
    if (layout) out.text(this.#layoutAttributes(layout));
    out.byte(62);
    this.#next = 0;
    this.#rowHasStyle = Boolean(layout?.style);
    this.#pending = this.#marks.take(row);
  }

  #layoutAttributes({ height, hidden, style, outlineLevel, collapsed }: RowLayout): string {
    if (outlineLevel || collapsed) {
      this.#output.report('outline', 'outline levels', { sheet: this.#sheet.name, row: this.row });
    }
    const size = height ? ` ss:AutoFitHeight="0" ss:Height="${height}"` : '';
    return size + (hidden || height === 0 ? ' ss:Hidden="1"' : '') + (style ? this.#tags.styleAttribute(style) : '');
  }
}
