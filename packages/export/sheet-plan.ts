import { RowcastError } from '../core/index.js';
import type { Job } from '../output/index.js';
import { rangeUnion, type SheetModel } from '../sheet/index.js';
import type { SheetOptions } from './options.js';
import { blocksOf, checkOverlaps, type PlacedTable } from './overlaps.js';
import { freezeOf, namesWholeColumns, placeCharts, planPrinting } from './plan/index.js';
import { canSpool, MEMORY_LOOKAHEAD } from './spool.js';
import type { TableExport } from './table-export.js';
import type { TableCursor } from './write/index.js';

/** A table that is being exported, under its name on one sheet. */
export interface NamedTable {
  table: TableExport;
  name: string;
}

/** A sheet whose tables are ready to be written. */
export interface SheetPlan {
  sheet: SheetModel;
  tables: readonly NamedTable[];
  placed: (PlacedTable & { cursor: TableCursor })[];
}

async function lookaheadOf(job: Job, options: SheetOptions, sheet: string): Promise<number> {
  const plainRanges = options.table === false || job.format !== 'xlsx';
  if (plainRanges && options.computed?.some(namesWholeColumns)) return Infinity;
  const { lookahead = Infinity } = options;
  return lookahead < Infinity || (await canSpool(job, sheet)) ? lookahead : MEMORY_LOOKAHEAD;
}

/** Looks ahead through a sheet's tables, one after another, and enters them in its model. `whole` reads each to its end. */
export async function planSheet(
  job: Job,
  sheet: SheetModel,
  tables: readonly NamedTable[],
  whole = false,
): Promise<SheetPlan> {
  const placed: SheetPlan['placed'] = [];
  // An overlap shows only once a table's end is known.
  const shared = tables.length > 1 || sheet.tables.length > 0 || sheet.merges.length > 0;
  for (const [index, { table, name }] of tables.entries()) {
    const lookahead = whole || shared ? Infinity : await lookaheadOf(job, table.options, sheet.name);
    const part = await table.prepare(sheet, name, lookahead);
    if ((whole || index < tables.length - 1) && (await table.more())) {
      const message = `The table ${name} has more rows than fit on "${sheet.name}", and cannot continue on another sheet, since other data or formulas depend on it. Give it a sheet of its own, in XLSX.`;
      throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: sheet.name });
    }
    if (!part) continue;
    const { first, left } = table.layout;
    const title = table.options.title === undefined ? undefined : { top: first, bottom: first, left, right: left };
    placed.push({ ...part, source: table.source.name, title });
    checkOverlaps(sheet, placed);
  }
  if (placed.length === 0) return { sheet, tables, placed };
  const exports = tables.map(({ table }) => table);
  const right = Math.max(sheet.bounds?.right ?? 0, ...placed.map(({ plan }) => plan.model.range.right));
  const charts = placed.flatMap(({ plan }) => plan.charts);
  sheet.freeze ??= freezeOf(exports);
  if (charts.length > 0) placeCharts(sheet, charts, right);
  if (['xlsx', 'xml', 'xls'].includes(job.format) && !exports[0].keepsLook) planPrinting(sheet, exports, right);
  return { sheet, tables, placed };
}

/** Widens the sheet's bounds by its tables. They are unknown if a table's end is, or those of the sheet's own cells. */
export function addBounds({ sheet, placed }: SheetPlan, hasOwnCells: boolean): void {
  if (placed.length === 0) return;
  const known = placed.every(({ plan }) => plan.complete) && (sheet.bounds !== undefined || !hasOwnCells);
  const ranges = placed.flatMap(blocksOf);
  sheet.bounds = known ? ranges.reduce(rangeUnion, sheet.bounds ?? ranges[0]) : undefined;
}
