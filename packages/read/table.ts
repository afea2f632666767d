import { describeValue, readOptionName, type Warnings } from '../core/index.js';
import {
  columnLetters,
  type DecodedCell,
  type DecodedRow,
  findHeader,
  HEADER_SEARCH_ROWS,
  type HeaderGuess,
  NameSet,
  rowShape,
} from '../sheet/index.js';
import { hasValues, type RowRuns } from './row-runs.js';
import type { RowObject } from './types.js';

export interface TableContext {
  sheet: string;
  /** The header's row, `false` for none, or nothing if it is to be looked for. */
  header: number | false | undefined;
  warnings: Warnings;
}

/** What the search for the header passed over or left in doubt. */
export interface HeaderNote {
  code: 'ROWS_SKIPPED' | 'VALUE_GUESSED';
  message: string;
  row: number;
  count: number;
}

function notesOn({ row, dataLike }: HeaderGuess, rows: readonly DecodedRow[]): HeaderNote[] {
  const notes: HeaderNote[] = [];
  const above = rows.filter((each) => each.row < row);
  if (above.length > 0) {
    const what = above.length === 1 ? 'the row above it is' : `the ${above.length} rows above it are`;
    const message = `Row ${row + 1} is taken for the header, and ${what} skipped. If that is wrong, set ${readOptionName('the header option')}.`;
    notes.push({ code: 'ROWS_SKIPPED', message, row: above[0].row, count: above.length });
  }
  if (dataLike !== undefined) {
    const message =
      row < 0
        ? `Row ${dataLike + 1} looks like data, so there is no header, and the columns are named by their letters. If that is wrong, set ${readOptionName('the header option')}.`
        : `Row ${row + 1} is taken for the header, although it looks like data. If it is data, set ${readOptionName('the header option to false')}.`;
    notes.push({ code: 'VALUE_GUESSED', message, row: dataLike, count: 1 });
  }
  return notes;
}

/** A sheet seen as a table. It has a column wherever there is a header or a value, and a column without a header goes by its letters. */
export class Table {
  /** -1 for none. */
  readonly headerRow: number;
  readonly headerCells: readonly DecodedCell[];
  readonly columns: { column: number; name: string }[] = [];
  /** By a sheet's column, its index in `columns`. */
  readonly slots: (number | undefined)[] = [];
  readonly notes: HeaderNote[] = [];
  readonly #context: TableContext;
  /** The last row that the search for the header saw. */
  #searched = Infinity;
  readonly #names = new NameSet();
  readonly #repeats = new Map<string, number>();
  #empty: RowObject | undefined;

  /** `rows` are the sheet's first, or all. */
  constructor(rows: readonly DecodedRow[], context: TableContext) {
    const { sheet, header, warnings } = context;
    this.#context = context;
    this.headerRow = header === undefined ? this.#findHeader(rows) : header === false ? -1 : header;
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

  #findHeader(rows: readonly DecodedRow[]): number {
    const seen = rows.filter(hasValues).slice(0, HEADER_SEARCH_ROWS);
    const guess = rows[0]?.header ?? findHeader(seen.flatMap(({ row, cells }) => rowShape(row, cells) ?? []));
    if (guess.row >= 0) this.#searched = seen.at(-1)?.row ?? Infinity;
    for (const note of notesOn(guess, seen)) this.#report(note);
    return guess.row;
  }

  #report(note: HeaderNote): void {
    const { sheet, warnings } = this.#context;
    this.notes.push(note);
    // A streamed sheet may be gone through again, so the count is set and not raised.
    warnings.add(note.code, note.message, { sheet, row: note.row, topic: 'header' }).count = note.count;
  }

  /** A table that turns out to be over twice as wide as its header may have its real header further down. */
  #checkWidth(row: number): void {
    if (row <= this.#searched || this.columns.length <= this.headerCells.length * 2) return;
    this.#searched = Infinity;
    const message = `Row ${this.headerRow + 1} is taken for the header, but row ${row + 1} is much wider. If the header is another row, set ${readOptionName('the header option')}.`;
    this.#report({ code: 'VALUE_GUESSED', message, row, count: 1 });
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
    for (const { row, cells } of data) {
      for (const { column, type } of cells) {
        if (this.slots[column] !== undefined || type === 'blank') continue;
        this.#add(column, columnLetters(column));
        this.#checkWidth(row);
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
