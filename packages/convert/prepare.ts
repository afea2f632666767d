import { describeValue, inCode, MAX_SHEET_NAME_LENGTH, RowcastError } from '../core/index.js';
import type { Job } from '../output/index.js';
import { widenBounds } from '../read/index.js';
import {
  type CellRange,
  cleanSheetName,
  cleanTableName,
  columnLetters,
  type DecodedRow,
  type FormatLimits,
  NameSet,
} from '../sheet/index.js';
import { Gaps } from './axis.js';
import { ColumnWidths } from './column-widths.js';
import { checkEmptyCells } from './empty-cells.js';
import type { Flow, FlowSheet } from './flow.js';
import { type Move, moveRange, withPlainFormulas } from './formulas.js';
import { rearrange, stay } from './rearrange.js';
import { soundTable } from './sheet-model.js';
import { valueBounds } from './survey.js';

interface Surveyed {
  sheet: FlowSheet;
  /** Of the values, and of all cells. */
  bounds: CellRange | undefined;
  extent: CellRange | undefined;
  /** How many cells have a value. */
  values: number;
  /** Whether each of its tables is still as the formulas know it. */
  intact: boolean;
}

/** Writers need widths, bounds and tables before the rows, so each sheet is read once ahead. */
async function survey(source: FlowSheet, job: Job, tableNames: NameSet): Promise<Surveyed> {
  const widths = new ColumnWidths(source);
  const headers = new Map<number, DecodedRow | undefined>(
    source.layout.tables.map(({ range }) => [range.top, undefined]),
  );
  let extent: CellRange | undefined;
  let rows = 0;
  let values = 0;
  const bounds = await valueBounds(source, (run) => {
    widths.measure(run);
    extent = widenBounds(extent, run);
    for (const row of run) {
      if (headers.has(row.row)) headers.set(row.row, row);
      for (const { type } of row.cells) if (type !== 'blank') values++;
    }
    rows += run.length;
    job.progress('reading', source.name, rows);
  });
  const sheet = widths.apply(bounds?.right ?? -1);
  const tables = sheet.layout.tables.flatMap((table) => {
    const sound = soundTable(table, headers.get(table.range.top));
    return sound
      ? [{ ...sound, name: tableNames.claim(cleanTableName(table.name), Infinity, (number) => `_${number}`) }]
      : [];
  });
  const unread = new Set([...sheet.layout.unread, ...(tables.length < sheet.layout.tables.length ? ['tables'] : [])]);
  const intact = JSON.stringify(tables) === JSON.stringify(sheet.layout.tables);
  return { sheet: { ...sheet, layout: { ...sheet.layout, tables, unread } }, bounds, extent, values, intact };
}

/** The sheet under a legal, free name, in as many parts as its rows need. Each part has the header. */
function partsOf({ sheet, bounds }: Surveyed, limits: FormatLimits, names: NameSet, job: Job): Move[] {
  const name = names.claim(cleanSheetName(sheet.name), MAX_SHEET_NAME_LENGTH);
  if (name !== sheet.name) {
    job.warnings.add(
      'SHEET_RENAMED',
      `${describeValue(sheet.name)} is already in use or is not a valid sheet name, so the sheet is "${name}".`,
      { sheet: name },
    );
  }
  if (bounds && bounds.right >= limits.columns) {
    const message = `"${name}" has values up to column ${columnLetters(bounds.right)}, and this format has ${limits.columns} columns. Save as XLSX, or drop columns.`;
    throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: name });
  }
  if (!bounds || bounds.bottom < limits.rows) return [{ ...stay(sheet), name }];
  const header = sheet.headerRow < limits.rows ? sheet.headerRow : -1;
  const room = limits.rows - Number(header >= 0);
  const parts = [{ ...stay(sheet), name, rows: new Gaps({ torn: true }).drop(limits.rows, Infinity) }];
  for (let start = limits.rows; start <= bounds.bottom; start += room) {
    const rows = new Gaps({ torn: true })
      .drop(0, header)
      .drop(header + 1, start)
      .drop(start + room, Infinity);
    const rest = { ...sheet, layout: { ...sheet.layout, tables: [], unread: new Set<string>() } };
    parts.push({ ...stay(rest), name: names.claim(name, MAX_SHEET_NAME_LENGTH), rows });
    job.warnings.add(
      'SHEET_CONTINUED',
      `The rows of "${name}" do not fit one sheet, and continue on "${parts[1].name}".`,
      { sheet: name },
    );
  }
  return parts;
}

function onlySheet(surveyed: readonly Surveyed[], job: Job): Surveyed[] {
  const filled = surveyed.filter(({ bounds }) => bounds);
  if (filled.length <= 1) return [filled[0] ?? surveyed[0]];
  const names = filled.map(({ sheet }) => describeValue(sheet.name)).join(', ');
  const message = `${job.format.toUpperCase()} holds one sheet, and there are ${filled.length}: ${names}. ${inCode('Choose one, join them, or split them into a file each', 'Choose one with --sheet, use --join, or put {sheet} in the name of the output')}.`;
  throw new RowcastError('UNSUPPORTED', message);
}

/** Makes the sheets fit one file of the job's format, and gives the range of each one's cells. */
export async function prepare(
  source: Flow,
  job: Job,
  limits: FormatLimits,
): Promise<Flow & { extents: (CellRange | undefined)[] }> {
  const plain = job.format === 'csv' || job.format === 'tsv';
  const tableNames = new NameSet();
  let surveyed: Surveyed[] = [];
  for (const sheet of source.sheets) surveyed.push(await survey(sheet, job, tableNames));
  if (plain) {
    surveyed = onlySheet(surveyed, job);
    const [{ sheet, bounds, values }] = surveyed;
    if (bounds) checkEmptyCells(sheet.name, bounds, values, source.mostEmptyCells);
  }
  if (surveyed.some(({ intact, bounds }) => !intact || (bounds?.bottom ?? 0) >= limits.rows) && !source.plainFormulas) {
    return prepare(withPlainFormulas(source), job, limits);
  }
  const names = new NameSet();
  const parts = surveyed.flatMap((each) =>
    partsOf(each, limits, names, job).map((move) => ({ move, extent: plain ? each.bounds : each.extent })),
  );
  const flow = rearrange(
    source,
    parts.map(({ move }) => move),
  );
  if (flow.sheets.every(({ visibility }) => visibility !== 'visible'))
    flow.sheets[0] = { ...flow.sheets[0], visibility: 'visible' };
  const extents = parts.map(({ move, extent }) => {
    const moved = extent && moveRange(move, extent);
    return (
      moved && {
        ...moved,
        bottom: Math.min(moved.bottom, limits.rows - 1),
        right: Math.min(moved.right, limits.columns - 1),
      }
    );
  });
  return { ...flow, extents };
}
