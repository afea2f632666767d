import { describeValue, type Place } from '../../../core/index.js';
import {
  type BookModel,
  expandTableReferences,
  type Formula,
  fromStoredFormula,
  type SheetModel,
  type TableModel,
  wouldSpill,
} from '../../../sheet/index.js';
import { cellPlace, type ReportLoss } from './sheet-losses.js';

/** Reports a formula that would spill in XLSX. Without the mark for that, it shows its first value alone. */
export function reportSpill({ text, array }: Formula, place: () => Place, report: ReportLoss): void {
  if (array || !wouldSpill(text)) return;
  report('spill', `a formula that spills, so ${describeValue(text)} fills only its own cell`, place());
}

/** Gives the formulas of one workbook without table references or prefixes. */
export class PlainFormulas {
  readonly #book: BookModel;
  readonly #sheets: readonly SheetModel[];
  /** By column, the current sheet's first formula with a table reference. */
  readonly #samples = new Map<number, { text: string; row: number; plain: string }>();

  /** `sheets` grows as the workbook is written. */
  constructor(book: BookModel, sheets: readonly SheetModel[]) {
    this.#book = book;
    this.#sheets = sheets;
  }

  #expand(text: string, sheet: string, row: number, column: number): string {
    const tables: { sheet: string; table: TableModel }[] = [];
    for (const model of this.#sheets) for (const table of model.tables) tables.push({ sheet: model.name, table });
    for (const ahead of this.#book.tables ?? []) {
      if (!tables.some(({ table }) => table.name === ahead.table.name)) tables.push(ahead);
    }
    return expandTableReferences(fromStoredFormula(text), { sheet, row, column }, tables);
  }

  ofName(text: string): string {
    return this.#expand(text, '', 0, 0);
  }

  ofCell(text: string, sheet: SheetModel, row: number, column: number): string {
    const plain = this.#expand(text, sheet.name, row, column);
    if (!this.#samples.has(column) && text.includes('[')) this.#samples.set(column, { text, row, plain });
    return plain;
  }

  /** Reports formulas whose ranges were fixed before their table's last row was known. */
  endSheet(sheet: SheetModel, report: ReportLoss): void {
    for (const [column, { text, row, plain }] of this.#samples) {
      if (this.#expand(text, sheet.name, row, column) === plain) continue;
      const what = `a reference to a table whose end is not yet known, so ${text} became ${plain}`;
      report('table reference', what, cellPlace(sheet, row, column));
    }
    this.#samples.clear();
  }
}
