import { describeValue, type Warnings } from '../core/index.js';
import {
  columnLetters,
  type DecodedCell,
  type DecodedRow,
  findHeader,
  HEADER_SEARCH_ROWS,
  NameSet,
  type RowShape,
} from '../sheet/index.js';
import { hasValues, type RowRuns } from './row-runs.js';
import type { RowObject } from './types.js';

export interface TableContext {
  sheet: string;
  /** The header's row, `false` for none, or nothing if it is to be looked for. */
  header: number | false | undefined;
  warnings: Warnings;
}

function headerRowOf(rows: readonly DecodedRow[]): number {
  const shapes: RowShape[] = [];
  for (const { row, cells } of rows) {
    const filled = cells.filter((cell) => cell.value !== '');
    if (filled.length > 0) shapes.push({ row, filled: filled.length, span: filled[filled.length - 1].column + 1 });
    if (shapes.length === HEADER_SEARCH_ROWS) break;
  }
  return findHeader(shapes)?.row ?? -1;
}

/** A sheet seen as a table. It has a column wherever there is a header or a value, and a column without a header goes by its letters. */
export class Table {
  /** -1 for none. */
  readonly headerRow: number;
  readonly headerCells: readonly DecodedCell[];
  readonly columns: { column: number; name: string }[] = [];
  /** By a sheet's column, its index in `columns`. */
  readonly slots: (number | undefined)[] = [];
  readonly #names = new NameSet();
  readonly #repeats = new Map<string, number>();
  #empty: RowObject | undefined;

  /** `rows` are the sheet's first, or all. */
  constructor(rows: readonly DecodedRow[], { sheet, header, warnings }: TableContext) {
    this.headerRow = header === undefined ? headerRowOf(rows) : header === false ? -1 : header;
    this.headerCells = rows.find(({ row }) => row === this.headerRow)?.cells ?? [];
    for (const cell of this.headerCells) {
      const text = (cell.type === 'text' ? (cell.value as string) : cell.text).trim();
      if (text === '') continue;
      const name = this.#add(cell.column, text);
      if (name === text) continue;
      const message = `The header ${describeValue(text)} is there more than once, so this column is ${describeValue(name)}.`;
      warnings.add('COLUMN_RENAMED', message, { sheet, column: name, row: cell.row });
    }
    this.below(rows);
    this.columns.sort((a, b) => a.column - b.column);
    for (const [slot, { column }] of this.columns.entries()) this.slots[column] = slot;
  }

  #add(column: number, wanted: string): string {
    // Counting on from the last repeat keeps a row of equal headers from taking quadratic time.
    const earlier = this.#repeats.get(wanted.toLowerCase()) ?? 0;
    this.#repeats.set(wanted.toLowerCase(), earlier + 1);
    const name = this.#names.claim(wanted, Infinity, (number) => ` (${number + Math.max(earlier - 1, 0)})`);
    this.slots[column] = this.columns.push({ column, name }) - 1;
    this.#empty = undefined;
    return name;
  }

  /** The rows with values below the header. A value in a new column adds that at the end. */
  below(rows: readonly DecodedRow[]): DecodedRow[] {
    const data = rows.filter((row) => row.row > this.headerRow && hasValues(row));
    for (const { cells } of data) {
      for (const { column, type } of cells) {
        if (this.slots[column] === undefined && type !== 'blank') this.#add(column, columnLetters(column));
      }
    }
    return data;
  }

  nameOf(column: number): string {
    return this.columns[this.slots[column] ?? -1]?.name ?? columnLetters(column);
  }

  /** Every key is an own property before it is assigned, so that `__proto__` is one like any other. */
  toObject({ cells }: DecodedRow): RowObject {
    this.#empty ??= Object.fromEntries(this.columns.map(({ name }) => [name, null]));
    const object = { ...this.#empty };
    for (const { column, type, value } of cells) if (type !== 'blank') object[this.nameOf(column)] = value;
    return object;
  }
}

export interface TableRun {
  table: Table;
  rows: DecodedRow[];
}

/** Holds rows back until the header is known, and then gives those below it. There is at least one run. */
export async function* tableRuns(runs: RowRuns, context: TableContext): AsyncGenerator<TableRun> {
  let early: DecodedRow[] = [];
  let table: Table | undefined;
  for await (const run of runs) {
    if (table) {
      yield { table, rows: table.below(run) };
      continue;
    }
    early = early.concat(run.filter((row) => row.row >= (context.header || 0) && hasValues(row)));
    if (early.length < HEADER_SEARCH_ROWS) continue;
    table = new Table(early, context);
    yield { table, rows: table.below(early.splice(0)) };
  }
  if (table) return;
  table = new Table(early, context);
  yield { table, rows: table.below(early) };
}
