import type { Command } from 'commander';
import { eastAsianWidth } from 'get-east-asian-width';
import type { SheetDescription } from '../../read/index.js';
import { columnIndex, columnLetters } from '../../sheet/index.js';
import { wholeNumber } from '../flag-values.js';
import { printWarnings } from '../print-report.js';
import {
  addReadFlags,
  INPUT_HELP,
  nameFlags,
  type ReadFlags,
  readInput,
  readOptions,
  rethrowWithFlags,
} from '../read-flags.js';
import { stopSignal } from '../stop-signal.js';
import { counted, printable } from '../text.js';

interface InspectFlags extends ReadFlags {
  rows: number;
  json?: boolean;
}

const MAX_CHARACTERS = 30;

function shorten(text: string): string {
  const characters = [...printable(text).replaceAll('\n', ' ')];
  return characters.length > MAX_CHARACTERS
    ? `${characters.slice(0, MAX_CHARACTERS - 1).join('')}…`
    : characters.join('');
}

function widthOf(text: string): number {
  return [...text].reduce((sum, character) => sum + eastAsianWidth(character.codePointAt(0) ?? 0), 0);
}

function gridLines(grid: readonly string[][]): string[] {
  const widths = grid[0].map((_, column) => grid.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0));
  return grid.map((row) =>
    `  ${row.map((text, column) => text + ' '.repeat(widths[column] - widthOf(text))).join('  ')}`.trimEnd(),
  );
}

function sheetLines({ name, visibility, bounds, rowCount, headerRow, columns, rows }: SheetDescription): string[] {
  const title = printable(name) + (visibility === 'visible' ? '' : ` (${visibility})`);
  if (!bounds) return ['', `${title}: empty`];
  const range = `${columnLetters(bounds.left)}${bounds.top + 1}:${columnLetters(bounds.right)}${bounds.bottom + 1}`;
  const textAt = (row: SheetDescription['rows'][number], letters: string): string =>
    shorten(row.find(({ column }) => column === columnIndex(letters))?.text ?? '');
  const grid = [
    [headerRow === undefined ? '' : String(headerRow + 1), ...columns.map((column) => shorten(column.name))],
    ['', ...columns.map(({ type, types }) => `(${type === 'mixed' ? Object.keys(types).join(', ') : type})`)],
    ...rows.map((row) => [String(row[0].row + 1), ...columns.map(({ letters }) => textAt(row, letters))]),
  ];
  return [
    '',
    `${title}: ${range}, ${counted(rowCount, 'row')}${headerRow === undefined ? '' : ' below the header'}`,
    ...gridLines(grid),
  ];
}

async function runInspect(path: string, flags: InspectFlags): Promise<void> {
  const { describeWorkbook, ignoredReadOptions } = await import('../../read/index.js');
  const options = { ...readOptions(flags), signal: stopSignal() };
  const book = await describeWorkbook(readInput(path), options, flags.rows).catch(rethrowWithFlags);
  book.warnings.push(...ignoredReadOptions(options, [book.format]));
  book.warnings.forEach(nameFlags);
  if (flags.json) return console.log(JSON.stringify(book, undefined, 2));
  const properties = Object.entries(book.properties).map(
    ([key, value]) => `  ${key}: ${value instanceof Date ? value.toISOString() : value}`,
  );
  const heading = `${book.file ?? 'standard input'}: ${book.format.toUpperCase()}, ${counted(book.sheets.length, 'sheet')}`;
  console.log([...[heading, ...properties].map(printable), ...book.sheets.flatMap(sheetLines)].join('\n'));
  printWarnings(book.warnings);
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description("show a spreadsheet's sheets, bounds, column types and first rows")
    .argument('<file>', INPUT_HELP)
    .option('--rows <count>', 'how many rows to show', wholeNumber, 5)
    .option('--json', 'print it as JSON')
    .helpOption('-h, --help', 'show this help')
    .action(runInspect);
  addReadFlags(command);
}
