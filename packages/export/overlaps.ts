import { optionName, RowcastError } from '../core/index.js';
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
  /** The title's cell. */
  title: CellRange | undefined;
}

/** A table's range, and the cells of its title and its groups. */
export function blocksOf({ plan, title }: PlacedTable): CellRange[] {
  return [plan.model.range, ...(title ? [title] : []), ...plan.groups.map(({ range }) => range)];
}

/** Refuses data that would cover other data, a table or a merge. */
export function checkOverlaps(sheet: SheetModel, placed: readonly PlacedTable[]): void {
  const others: Area[] = [
    ...sheet.tables
      .filter((table) => !placed.some(({ plan }) => plan.model === table))
      .map(({ name, range }) => ({ label: `the table ${name} (${formatRange(range)})`, range })),
    ...sheet.merges
      .filter((merge) => !placed.some(({ plan }) => plan.groups.some(({ range }) => range === merge)))
      .map((range) => ({ label: `the merged cells ${formatRange(range)}`, range })),
  ];
  const earlier: Area[] = [];
  for (const { plan, source, title } of placed) {
    const { name, range } = plan.model;
    const label = `the table ${name} (${source === undefined || source === name ? '' : `from ${source}, `}${formatRange(range)})`;
    const areas = [
      { label, range },
      ...plan.groups.map((group) => ({ label: `the group "${group.text}" of ${label}`, range: group.range })),
    ];
    if (title) areas.push({ label: `the title (${toAddress(title.top, title.left)}) of ${label}`, range: title });
    for (const area of areas) {
      // A title may well be merged across its table.
      const hit = [...earlier, ...(area.range === title ? [] : others)].find((other) =>
        rangesOverlap(area.range, other.range),
      );
      if (!hit) continue;
      const message = `On "${sheet.name}", ${area.label} overlaps ${hit.label}. Move one with ${optionName('startAt')}, or to another sheet.`;
      throw new RowcastError('OVERLAP', message, { sheet: sheet.name });
    }
    earlier.push(...areas);
  }
}
