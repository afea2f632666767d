import type { Warnings } from '../../../../core/index.js';
import {
  columnLetters,
  type Formula,
  type FormulaResult,
  formatRange,
  type IsTable,
  mergeStyles,
  type RichRun,
  type SheetModel,
  type StyleId,
  type StyleRegistry,
  sameName,
  spills,
  type TableModel,
  toAddress,
  toStoredFormula,
  type WriterContext,
} from '../../../../sheet/index.js';
import { attributeText, element, textElement, xstringContent } from '../markup.js';
import { runProperties } from '../styles/index.js';

function typeAndValue(result: FormulaResult): [string, string] {
  if (typeof result === 'number') return ['', String(result)];
  if (typeof result === 'boolean') return [' t="b"', result ? '1' : '0'];
  return typeof result === 'string' ? [' t="str"', xstringContent(result)] : [' t="e"', result.error];
}

export interface MarkupOptions extends Pick<WriterContext, 'styles' | 'warnings'> {
  sheet: SheetModel;
  /** Gives the `cm` of a formula that spills: the number of the file's record for that. Without it none does. */
  spillMark?(): number | undefined;
  /** Knows the tables of the other sheets. */
  isTable?: IsTable;
}

/** The markup of the cells that are made as strings: formulas and rich text. */
export class CellMarkup {
  readonly #sheet: SheetModel;
  readonly #styles: StyleRegistry;
  readonly #warnings: Warnings;
  readonly #isTable: IsTable;
  readonly #spillMark: (() => number | undefined) | undefined;
  /** By column, the last formula without a result. A computed column has the same one in every row. */
  readonly #lastFormulas: ({ text: string; table: TableModel | undefined; bytes: Buffer } | undefined)[] = [];

  constructor({ sheet, styles, warnings, spillMark, isTable }: MarkupOptions) {
    this.#isTable = (name) => isTable?.(name) || sheet.tables.some((table) => sameName(table.name, name));
    this.#spillMark = spillMark;
    this.#sheet = sheet;
    this.#styles = styles;
    this.#warnings = warnings;
  }

  /** All of a formula's cell that follows its address and style. */
  formula({ text, result, array }: Formula, row: number, column: number): Buffer {
    const table = text.includes('[') ? this.#tableAt(row, column) : undefined;
    const repeatable = result === undefined && !array;
    const last = this.#lastFormulas[column];
    if (repeatable && last?.text === text && last.table === table) return last.bytes;
    const stored = xstringContent(toStoredFormula(text, table?.name, this.#isTable));
    const cm = !array && spills(stored) && !this.#inTable(row, column) ? this.#spillMark?.() : undefined;
    const ref = array ? formatRange(array) : cm && toAddress(row, column);
    const formula = element('f', ref ? { t: 'array', ref } : {}, stored);
    const [type, value] = result === undefined ? [''] : typeAndValue(result);
    const xml = `${type}${attributeText({ cm })}>${formula}${value === undefined ? '' : `<v>${value}</v>`}</c>`;
    const broken = this.reportBroken(xml, row, column);
    const bytes = Buffer.from(xml);
    if (repeatable && !broken && !ref) this.#lastFormulas[column] = { text, table, bytes };
    return bytes;
  }

  /** A run with a font must give all of it, so the cell's is laid under it. */
  runs(runs: readonly RichRun[], style: StyleId, row: number, column: number): string {
    const cell = this.#styles.list[style];
    // Excel repairs a file that has an empty run.
    const filled = runs.filter(({ text }) => text !== '');
    const xml = filled
      .map(({ text, font }) => `<r>${runProperties(mergeStyles(cell, font && { font }).font)}${textElement(text)}</r>`)
      .join('');
    this.reportBroken(xml, row, column);
    return xml || textElement('');
  }

  /** Encoding as UTF-8 replaces lone surrogates. This tells the user, and says whether there were any. */
  reportBroken(text: string, row: number, column: number): boolean {
    if (text.isWellFormed()) return false;
    const table = this.#tableAt(row, column);
    const name = table ? table.columns[column - table.range.left].name : columnLetters(column);
    const message = `Text in column ${name} held half of a surrogate pair, which became U+FFFD.`;
    this.#warnings.add('CHARACTER_REPLACED', message, { sheet: this.#sheet.name, row, column: name });
    return true;
  }

  /** Nothing can spill in a table. */
  #inTable(row: number, column: number): boolean {
    const table = this.#tableAt(row, column);
    return table !== undefined && (row <= table.range.bottom || !!table.columns[column - table.range.left].formula);
  }

  /** The nearest table above, since one that is still being written may not know its bottom. */
  #tableAt(row: number, column: number): TableModel | undefined {
    let found: TableModel | undefined;
    for (const table of this.#sheet.tables) {
      const { top, left, right } = table.range;
      if (row >= top && column >= left && column <= right && (!found || top > found.range.top)) found = table;
    }
    return found;
  }
}
