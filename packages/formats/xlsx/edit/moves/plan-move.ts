import { MAX_COLUMNS, MAX_ROWS, RowcastError } from '../../../../core/index.js';
import { type CellRange, rangesOverlap } from '../../../../sheet/index.js';
import type { Content } from './sheet-contents.js';
import { columnsMeet, type Step, type TableMove, WHOLE_ROW } from './table-move.js';

export type Resize = Pick<TableMove, 'sheet' | 'what' | 'data' | 'bottom' | 'totalsRow'>;

const rowsMeet = (a: CellRange, b: CellRange): boolean => a.top <= b.bottom && b.top <= a.bottom;

/** What is on a sheet besides a table. Cells that join on to the table count from its end. */
function around(contents: readonly Content[], table: CellRange): Content[] {
  return contents.flatMap((item) => {
    if (item.floats || !rangesOverlap(item, table)) return item;
    return item.bottom > table.bottom ? { ...item, top: table.bottom + 1 } : [];
  });
}

/**
 * The steps for a table that shares its rows with other content. Its own columns move, as they do in Excel. So do those
 * of whatever reaches into them, such as a wide merge, or touches what moves, such as the label of a total.
 */
function stepsAround(
  own: Step,
  seeds: readonly CellRange[],
  cells: readonly Content[],
  beside: readonly Content[],
): Step[] {
  const steps = [own];
  const moved = new Set<CellRange>([
    ...seeds,
    ...cells.filter((item) => item.top >= own.from && columnsMeet(item, own)),
  ]);
  for (const item of moved) {
    const { left, right, top } = item;
    if (!steps.some((step) => step.left <= left && step.right >= right && step.from <= top))
      steps.push({ left, right, from: top });
    for (const other of cells) {
      if (moved.has(other) || other.top < own.from) continue;
      const isBelow = other.top >= top && columnsMeet(other, item);
      const touches = rowsMeet(other, item) && columnsMeet(other, { left: left - 1, right: right + 1 });
      if (isBelow || (touches && !beside.some((panel) => columnsMeet(panel, other)))) moved.add(other);
    }
  }
  return steps.sort((a, b) => a.from - b.from);
}

/** Decides what makes room for a table's new rows, or closes up after it. `table` is its whole range as it was. */
export function planMove(resize: Resize, table: CellRange, contents: readonly Content[]): TableMove {
  const { data, bottom, totalsRow } = resize;
  const own = { left: data.left, right: data.right, from: data.bottom + 1 };
  const others = around(contents, table);
  const beside = others.filter((item) => rowsMeet(item, { ...table, bottom: data.bottom }) && !columnsMeet(item, own));
  const takesRows = beside.length === 0 && others.some((item) => item.top >= own.from && columnsMeet(item, own));
  const totals = totalsRow ? [{ ...table, top: table.bottom }] : [];
  const cells = others.filter(({ floats }) => !floats);
  const steps = takesRows ? [{ ...own, left: WHOLE_ROW, right: MAX_COLUMNS }] : stepsAround(own, totals, cells, beside);
  const moves = (item: CellRange): boolean => steps.some((step) => item.top >= step.from && columnsMeet(step, item));
  const [moving, staying] = [others.filter(moves), others.filter((item) => !moves(item))];

  let push = bottom - data.bottom;
  // What is drawn up stops under anything that stays.
  for (const step of steps.slice(1)) {
    for (const item of staying)
      if (columnsMeet(step, item)) push = Math.max(push, Math.min(0, item.bottom + 1 - step.from));
  }
  if (moving.some((item) => item.bottom + push >= MAX_ROWS)) {
    const message = `The new rows of ${resize.what} would push the cells below them past row ${MAX_ROWS}. Narrow the query.`;
    throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: resize.sheet });
  }
  if (!takesRows) {
    // Heights and page breaks belong to whole rows, so they move only below all that stays.
    const from = staying.reduce((low, item) => Math.max(low, item.bottom + 1 - Math.min(0, push)), own.from);
    steps.push({ left: WHOLE_ROW, right: WHOLE_ROW, from });
  }
  return { ...resize, push, steps, staying, moving };
}
