import { RowcastError } from '../core/index.js';
import { type CellRange, formatRange, rangesOverlap, type SheetModel, toAddress } from '../sheet/index.js';
import type { TablePlan } from './plan/index.js';

interface Area {
  label: string;
  range: CellRange;
}

export interface PlacedTable {
  plan: TablePlan;
  /** The source's name. */
  source: string | undefined;
  title: boolean;
}

/** A table's range, and its title's cell if it has one. */
export function blocksOf({ plan, title }: PlacedTable): CellRange[] {
  const { range } = plan.model;
  return title ? [range, { top: range.top - 1, bottom: range.top - 1, left: range.left, right: range.left }] : [range];
}

/** Refuses data that would cover other data, a table or a merge. */
export function checkOverlaps(sheet: SheetModel, placed: readonly PlacedTable[]): void {
  const others: Area[] = [
    ...sheet.tables
      .filter((table) => !placed.some(({ plan }) => plan.model === table))
      .map(({ name, range }) => ({ label: `the table ${name} (${formatRange(range)})`, range })),
    ...sheet.merges.map((range) => ({ label: `the merged cells ${formatRange(range)}`, range })),
  ];
  const earlier: Area[] = [];
  for (const { plan, source, title } of placed) {
    const { name, range } = plan.model;
    const label = `the table ${name} (${source === undefined || source === name ? '' : `from ${source}, `}${formatRange(range)})`;
    const [, titleCell] = blocksOf({ plan, source, title });
    const areas = [{ label, range }];
    if (titleCell)
      areas.push({ label: `the title (${toAddress(titleCell.top, titleCell.left)}) of ${label}`, range: titleCell });
    for (const area of areas) {
      // A title may well be merged across its table.
      const hit = [...earlier, ...(area.range === range ? others : [])].find((other) =>
        rangesOverlap(area.range, other.range),
      );
      if (!hit) continue;
      const message = `On "${sheet.name}", ${area.label} overlaps ${hit.label}. Move one with startAt, or to another sheet.`;
      throw new RowcastError('OVERLAP', message, { sheet: sheet.name });
    }
    earlier.push(...areas);
  }
}
