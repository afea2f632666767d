import { describeValue, type Place, RowcastError } from '../../core/index.js';
import {
  type BookModel,
  type CellPosition,
  expandTableReferences,
  NamedSheets,
  NameSet,
  rangeContains,
  tableColumnsIn,
} from '../../sheet/index.js';
import { inCell } from '../sheet/index.js';

type Site = CellPosition & { sheet: string };
type Sample = Site & { text: string };
type Tables = NonNullable<BookModel['tables']>;

function checkTableFormula({ text, ...at }: Sample, tables: Tables): void {
  const inside = tables.some(({ sheet, table }) => sheet === at.sheet && rangeContains(table.range, at.row, at.column));
  if (!inside && tableColumnsIn(text).some(({ table }) => table === undefined)) {
    const message = `The formula ${describeValue(text)} is outside any table, so its columns need a table's name before them.`;
    throw new RowcastError('INVALID_FORMULA', message);
  }
  expandTableReferences(text, at, tables);
}

/**
 * Finds formulas that name a sheet, a table or a column that is not there, for which Excel would refuse the file. It
 * keeps a formula or two for each thing named, until all sheets and tables are known.
 */
export class References {
  readonly #sheets = new NamedSheets();
  readonly #tables = new Map<string, Sample[]>();
  readonly #names: string[] = [];

  noteName(text: string, sheet: string | undefined): void {
    this.noteSheets(text, { sheet });
    if (text.includes('[')) this.#names.push(text);
  }

  noteFormula(text: string, at: Site): void {
    this.noteSheets(text, at);
    if (!text.includes('[')) return;
    const key = JSON.stringify([at.sheet, at.column, tableColumnsIn(text)]);
    const last = { ...at, text };
    this.#tables.set(key, [this.#tables.get(key)?.[0] ?? last, last]);
  }

  noteSheets(text: string, at: Pick<Place, 'sheet' | 'row'>): void {
    this.#sheets.note(text, at);
  }

  check(sheets: readonly string[], tables: Tables): void {
    this.#sheets.check(new NameSet(sheets), sheets);
    for (const text of this.#names) expandTableReferences(text, { sheet: '', row: 0, column: 0 }, tables);
    for (const at of [...this.#tables.values()].flat()) {
      try {
        checkTableFormula(at, tables);
      } catch (error) {
        throw inCell(error, at.sheet, at.row, at.column);
      }
    }
  }
}
