import {
  mergeStyles,
  resolveStyle,
  type SheetWriter,
  type StyleId,
  type StyleRegistry,
  type TableRecords,
} from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import { formulaByRow, groupStyle, type TableLayout, type TablePlan, totalStyle } from '../plan/index.js';
import { REPORT_LOOK } from '../theme/index.js';
import { ColumnWriter } from './column-writer.js';

const TITLE_STYLE = resolveStyle({ font: { bold: true, size: 14 } });

export interface CursorParts {
  sheet: string;
  options: SheetOptions;
  layout: TableLayout;
  plan: TablePlan;
  registry: StyleRegistry;
  /** The next block of records, good until the one after is asked for. */
  nextBlock(): Promise<Buffer | undefined>;
}

/** Walks down one table on one sheet: title, header, data and totals. */
export class TableCursor {
  /** The next row that it has cells in, or Infinity. It is known while `ready`. */
  row: number;
  /** Whether `write` can go on, or `load` must come first. */
  ready = true;
  /** Data rows written so far. */
  rows = 0;
  readonly left: number;
  readonly #parts: CursorParts;
  readonly #columns: ColumnWriter[];
  readonly #formulas: (((offset: number) => string) | undefined)[];
  readonly #titleStyle: StyleId;
  readonly #groupStyle: StyleId;
  readonly #headerStyles: StyleId[];
  readonly #totalStyles: StyleId[];
  readonly #positions: Int32Array;
  #shortcut: { write(): void } | undefined;
  #block: Buffer = Buffer.alloc(0);
  #rowsInBlock = 0;

  constructor(parts: CursorParts) {
    const { sheet, options, layout, plan, registry } = parts;
    const { model, columns } = plan;
    this.#parts = parts;
    this.left = layout.left;
    this.row = layout.first;
    this.ready = this.row < layout.dataTop;
    this.#columns = columns.map(
      (column, index) => new ColumnWriter(column, layout.left + index, registry, options.nullText),
    );
    this.#positions = new Int32Array(columns.length);
    this.#formulas = columns.map(({ field }, index) => field.computed && formulaByRow(model, index, sheet, plan.named));
    this.#titleStyle =
      options.title === undefined
        ? 0
        : registry.add(mergeStyles(TITLE_STYLE, options.theme === 'report' ? REPORT_LOOK.title : undefined));
    this.#groupStyle = layout.groups ? registry.add(groupStyle(options)) : 0;
    this.#headerStyles = layout.header ? columns.map(({ headerStyle }) => registry.add(headerStyle)) : [];
    this.#totalStyles = layout.totals
      ? columns.map((column, index) => registry.add(totalStyle(column, model.columns[index].total, options)))
      : [];
  }

  /** The last column of the next row. */
  get right(): number {
    return this.#atTitle ? this.left : this.left + this.#columns.length - 1;
  }

  get #atTitle(): boolean {
    return this.row === this.#parts.layout.first && this.#parts.options.title !== undefined;
  }

  registerAllStyles(): void {
    for (const column of this.#columns) column.registerAllStyles();
  }

  async load(): Promise<void> {
    const { plan, layout } = this.#parts;
    const block = await this.#parts.nextBlock();
    this.ready = true;
    if (block) {
      this.#block = block;
      this.#rowsInBlock = block.readInt32LE(0);
      for (const [index, column] of this.#columns.entries()) this.#positions[index] = column.startIn(block);
    } else {
      plan.finish(this.rows);
      this.row = layout.totals ? plan.model.range.bottom : Infinity;
    }
  }

  /** Writes its cells of the current row, and moves on. */
  write(out: SheetWriter): void {
    if (this.#rowsInBlock === 0) {
      this.#writeFrame(out);
      return;
    }
    if (this.rows === 0) this.#shortcut = out.recordWriter?.(this.#recordsFor(out));
    if (this.#shortcut) this.#shortcut.write();
    else for (let index = 0; index < this.#columns.length; index++) this.#writeCell(out, index);
    this.row++;
    this.rows++;
    this.ready = --this.#rowsInBlock > 0;
  }

  #recordsFor(out: SheetWriter): TableRecords {
    return {
      left: this.left,
      positions: this.#positions,
      block: () => this.#block,
      formOf: (index, kind) => this.#columns[index].formOf(kind),
      writeCell: (index) => this.#writeCell(out, index),
    };
  }

  #writeCell(out: SheetWriter, index: number): void {
    const column = this.#columns[index];
    const formula = this.#formulas[index];
    const at = this.#positions[index];
    this.#positions[index] =
      formula === undefined
        ? column.write(out, this.#block, at)
        : column.writeFormula(out, this.#block, at, formula(this.rows));
  }

  #writeFrame(out: SheetWriter): void {
    const { options, layout, plan } = this.#parts;
    if (this.#atTitle) {
      out.text(this.left, options.title as string, this.#titleStyle);
    } else if (this.row < layout.top) {
      for (const { text, range } of plan.groups) {
        out.text(range.left, text, this.#groupStyle);
        for (let column = range.left + 1; column <= range.right; column++) out.blank(column, this.#groupStyle);
      }
    } else if (this.row < layout.dataTop) {
      for (const [index, { name }] of plan.model.columns.entries())
        out.text(this.left + index, name, this.#headerStyles[index]);
    } else {
      for (const [index, { totalLabel }] of plan.model.columns.entries()) {
        const total = plan.total(index);
        if (total) out.formula(this.left + index, total, this.#totalStyles[index]);
        else if (totalLabel !== undefined) out.text(this.left + index, totalLabel, this.#totalStyles[index]);
        else if (plan.columns[index].stylesBlanks) out.blank(this.left + index, this.#totalStyles[index]);
      }
      this.row = Infinity;
      return;
    }
    this.ready = ++this.row < layout.dataTop;
  }
}
