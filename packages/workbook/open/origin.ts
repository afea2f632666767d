import type { Warning } from '../../core/index.js';
import type { CellRange, DecodeLimits, DocumentProperties } from '../../sheet/index.js';
import type { NameEntry, SheetState } from '../state/index.js';
import type { TrackedCells } from './tracked-cells.js';

/** A sheet as it was opened. What is not copied here is only ever replaced, never changed. */
export interface Baseline
  extends Pick<SheetState, 'name' | 'settings' | 'columns' | 'links' | 'tables' | 'freeze' | 'filter'> {
  cells: TrackedCells;
  merges: CellRange[];
  /** The last row of each of its tables. */
  tableEnds: number[];
  /** What it has, and a new file would not. */
  losses: Set<string>;
}

/** The file that a workbook was opened from. */
export interface Origin {
  /** Its bytes, if it is an XLSX file that can be copied with changes. */
  bytes: Buffer | undefined;
  /** Whether it took a password. */
  encrypted: boolean;
  /** Those of reading it, which `open` has no report for. */
  warnings: Warning[];
  limits: DecodeLimits;
  sheets: Map<SheetState, Baseline>;
  names: Set<NameEntry>;
  properties: DocumentProperties;
  losses: Set<string>;
}

export function baselineOf(sheet: SheetState, losses: Set<string>): Baseline {
  const { name, settings, columns, links, tables, freeze, filter } = sheet;
  const cells = sheet.cells as TrackedCells;
  cells.track();
  const copies = {
    columns: columns.slice(),
    links: new Map(links),
    tables: [...tables],
    tableEnds: tables.map(({ model }) => model.range.bottom),
    merges: sheet.areas.ranges('merge'),
  };
  return { name, settings, freeze, filter, cells, losses, ...copies };
}

/** The file's tables that have taken in appended rows, each with their number. */
export function grownTables({ tables, tableEnds }: Baseline): { name: string; rows: number }[] {
  return tables
    .map(({ model: { name, range } }, index) => ({ name, rows: range.bottom - tableEnds[index] }))
    .filter(({ rows }) => rows > 0);
}
