import { describeValue, invalidOption, RowcastError } from '../core/index.js';
import {
  checkRangeName,
  formatRange,
  normalizeFormula,
  parseRange,
  quoteSheetName,
  rewrite,
  sameName,
  tokenize,
} from '../sheet/index.js';
import { isRangeText, splitPlace } from './addresses.js';
import type { BookState, SheetState } from './state/index.js';

/** The names that users have chosen for tables, or that placed tables have. */
export function tableNames(book: BookState): string[] {
  return book.sheets.flatMap((sheet) => [
    ...sheet.tables.map(({ model }) => model.name),
    ...sheet.data.flatMap(({ options: { table } }) => (typeof table === 'object' && table.name ? [table.name] : [])),
  ]);
}

function refuseTaken(name: string, taken: readonly string[]): void {
  if (!taken.some((other) => sameName(other, name))) return;
  throw new RowcastError(
    'INVALID_NAME',
    `${describeValue(name)} already names a table or a range. Choose another name.`,
  );
}

/** Tables and defined names share one set of names. */
export function takenNames(book: BookState): string[] {
  return [...tableNames(book), ...book.names.map(({ name }) => name)];
}

export function checkNewTableName(book: BookState, name: string): void {
  checkRangeName(name, 'table');
  refuseTaken(name, takenNames(book));
}

function lacksSheet(range: string): RowcastError {
  const message = `A workbook's name needs a sheet before its range, as in "Sheet1!${range}". Or use sheet.defineName.`;
  return new RowcastError('INVALID_ADDRESS', message);
}

/** In a name, a relative reference moves with the cell that uses it, which few people mean. */
function anchored(formula: string, sheet: string | undefined): string {
  const tokens = tokenize(formula);
  return rewrite(tokens, ({ kind, text }, index) => {
    if (kind !== 'reference') return undefined;
    const range = text.includes('$') ? text : text.replace(/[a-z]+|\d+/gi, '$$$&');
    if (tokens[index - 1]?.kind === 'sheet') return range;
    if (sheet === undefined) throw lacksSheet(text);
    return `${quoteSheetName(sheet)}!${range}`;
  });
}

function toFormula(book: BookState, meaning: unknown, scope: SheetState | undefined): string {
  if (typeof meaning === 'boolean' || Number.isFinite(meaning)) return String(meaning).toUpperCase();
  if (typeof meaning !== 'string')
    invalidOption("A name's meaning", 'a range, a formula, a number or a boolean', meaning);
  const text = meaning.replace(/^=/, '');
  const { sheet = scope?.name, rest } = splitPlace(text);
  // Without quotes, an operator before the "!" makes it a formula, as in Data!A1-Data!A2, unless a sheet is so named.
  const calculates =
    /^(?!')[\p{L}\p{N}_. ]*[^\p{L}\p{N}_. ].*!/u.test(text) &&
    !book.sheets.some(({ name }) => sameName(`${name}!${rest}`, text));
  if (!isRangeText(rest) || calculates) return anchored(normalizeFormula(meaning), scope?.name);
  if (sheet === undefined) throw lacksSheet(rest);
  return anchored(rest.includes('$') ? normalizeFormula(rest) : formatRange(parseRange(rest), true), sheet);
}

export function defineName(book: BookState, name: string, meaning: unknown, sheet?: SheetState): void {
  checkRangeName(name, 'range');
  if (/^_xl/i.test(name))
    throw new RowcastError(
      'INVALID_NAME',
      `Excel keeps names such as "${name}" for itself. Choose a name that does not start with _xl.`,
    );
  if (/^(?:Print_Area|Print_Titles|_FilterDatabase)$/i.test(name)) {
    const message = `Excel keeps the name "${name}" for itself. Use the sheet's print settings or its filter.`;
    throw new RowcastError('INVALID_NAME', message);
  }
  const neighbours = book.names.filter((entry) => entry.sheet === sheet).map((entry) => entry.name);
  refuseTaken(name, [...tableNames(book), ...neighbours]);
  book.names.push({ name, formula: toFormula(book, meaning, sheet), sheet });
}
