import { describeValue, RowcastError, suggest } from '../../../core/index.js';
import { type CellPosition, rangeContains, sameName, type TableModel } from '../../../sheet/index.js';
import { readTable, type XlsxBook } from '../decode/index.js';
import { type Moves, readContents } from './moves/index.js';
import type { PackageEdit } from './package/index.js';
import { findPlainBlock, readTableRows, type SlotOptions, type SourceTable, TableSlot } from './table/index.js';

/** Finds the source's tables, and makes room for their new rows. Sheets go by their names in the source. */
export class SourceTables {
  /** With those of sheets that have gone. */
  readonly all: SourceTable[] = [];
  lastId = 0;
  readonly #book: XlsxBook;
  readonly #parts: PackageEdit;
  readonly #moves: Moves;

  constructor(book: XlsxBook, parts: PackageEdit, moves: Moves) {
    this.#book = book;
    this.#parts = parts;
    this.#moves = moves;
  }

  async open(): Promise<void> {
    const { parts, workbook } = this.#book;
    for (const { name, part } of workbook.sheets) {
      for (const { kind, target } of part === undefined ? [] : await parts.relationships(part)) {
        const root = kind === 'table' ? await parts.xml(target) : undefined;
        const table = root && readTable(root);
        if (table) this.all.push({ sheet: name, part: target, table });
        this.lastId = Math.max(this.lastId, root?.number('id') ?? 0);
      }
    }
  }

  on(sheet: string): TableModel[] {
    return this.all.filter((own) => own.sheet === sheet).map(({ table }) => table);
  }

  named(name: string): SourceTable {
    const found = this.all.find(({ table }) => sameName(table.name, name));
    if (found) return found;
    const names = this.all.map(({ table }) => table.name);
    const hint = suggest(name, names) || ' It has none.';
    throw new RowcastError('UNKNOWN_TABLE', `The workbook has no table ${describeValue(name)}.${hint}`);
  }

  /** A sheet's tables, or else its plain data. */
  async dataOn(sheet: string, corner?: CellPosition, hasHeader?: boolean): Promise<SourceTable[]> {
    const isMeant = ({ range }: TableModel): boolean => !corner || rangeContains(range, corner.row, corner.column);
    const tables = this.all.filter((own) => own.sheet === sheet && isMeant(own.table));
    const decoded = this.#book.sheets.find(({ name }) => name === sheet);
    const table = tables.length === 0 && decoded && (await findPlainBlock(decoded, corner, hasHeader));
    return table ? [{ sheet, table }] : tables;
  }

  /** The tables of one sheet must come from the top down, each with its `makeRoom` before the next. */
  async slot(source: SourceTable, options: SlotOptions): Promise<TableSlot> {
    const { sheet, part, table } = source;
    const rows = await readTableRows(this.#parts.source, this.#partOf(sheet), table);
    const root = part === undefined ? undefined : await this.#parts.document(part);
    return new TableSlot(source, this.#moves.on(sheet).tableOf(table), root, rows, options);
  }

  /** Pushes down or draws up what is below a table that has taken its data. With `inPlace`, the table takes that in. */
  async makeRoom({ source: { sheet }, what, table, data, bottom }: TableSlot, inPlace: boolean): Promise<void> {
    if (bottom === data.bottom) return;
    const [moves, resize] = [this.#moves.on(sheet), { sheet, what, data, bottom, totalsRow: table.totalsRow }];
    if (inPlace) moves.extend(resize);
    else await moves.resize(resize, table.range, () => readContents(this.#parts, this.#partOf(sheet)));
  }

  #partOf(sheet: string): string {
    return this.#book.workbook.sheets.find(({ name }) => name === sheet)?.part ?? '';
  }
}
