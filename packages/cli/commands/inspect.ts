import type { Command } from 'commander';
import type { SheetDescription } from '../../read/index.js';
import { columnIndex, columnLetters } from '../../sheet/index.js';
import { gridLines, terminalWidth, wrapLine } from '../fit-width.js';
import { wholeNumber } from '../flag-values.js';
import { printWarnings } from '../print-report.js';
import { addReadFlags, INPUT_HELP, type ReadFlags, readInput, readOptions } from '../read-flags.js';
import { stopSignal } from '../stop-signal.js';
import { counted, oneLine } from '../text.js';

interface InspectFlags extends ReadFlags {
  rows: number;
  json?: boolean;
}

function sheetLines({ name, visibility, bounds, rowCount, headerRow, columns, rows }: SheetDescription): string[] {
  const width = terminalWidth();
  const title = oneLine(name) + (visibility === 'visible' ? '' : ` (${visibility})`);
  if (!bounds) return ['', ...wrapLine(`${title}: empty`, width)];
  const range = `${columnLetters(bounds.left)}${bounds.top + 1}:${columnLetters(bounds.right)}${bounds.bottom + 1}`;
  const textAt = (row: SheetDescription['rows'][number], letters: string): string =>
    oneLine(row.find(({ column }) => column === columnIndex(letters))?.text ?? '');
  const grid = [
    [headerRow === undefined ? '' : String(headerRow + 1), ...columns.map((column) => oneLine(column.name))],
    ['', ...columns.map(({ type, types }) => `(${type === 'mixed' ? Object.keys(types).join(', ') : type})`)],
    ...rows.map((row) => [String(row[0].row + 1), ...columns.map(({ letters }) => textAt(row, letters))]),
  ];
  return [
    '',
    ...wrapLine(
      `${title}: ${range}, ${counted(rowCount, 'row')}${headerRow === undefined ? '' : ' below the header'}`,
      width,
    ),
    ...gridLines(grid, width),
  ];
}

async function runInspect(path: string, flags: InspectFlags): Promise<void> {
  const { describeWorkbook } = await import('../../read/index.js');
  const options = { ...readOptions(flags), signal: stopSignal() };
  const book = await describeWorkbook(readInput(path), options, flags.rows);
  if (flags.json) return console.log(JSON.stringify(book, undefined, 2));
  const properties = Object.entries(book.properties).map(
    ([key, value]) => `  ${key}: ${value instanceof Date ? value.toISOString() : value}`,
  );
  const heading = `${book.file ?? 'standard input'}: ${book.format.toUpperCase()}, ${counted(book.sheets.length, 'sheet')}`;
  const about = [heading, ...properties].flatMap((line) => wrapLine(oneLine(line), terminalWidth()));
  console.log([...about, ...book.sheets.flatMap(sheetLines)].join('\n'));
  printWarnings(book.warnings);
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description("show a spreadsheet's sheets, used ranges, column types and first rows")
    .argument('<file>', `the file to read: ${INPUT_HELP}`)
    .option('--rows <count>', 'how many rows to show', wholeNumber, 5)
    .option('--json', 'print the description as JSON')
    .helpOption('-h, --help', 'show this help')
    .action(runInspect);
  addReadFlags(command);
}
