import { RowcastError } from '../../../../core/index.js';
import { type CellRange, rangeContains, storedRange } from '../../../../sheet/index.js';
import type { OfficePackage } from '../../decode/index.js';
import { type SheetMoves, WHOLE_ROW } from '../moves/index.js';
import { type RawRow, SharedFormulas, SheetReader } from '../rows/index.js';
import { cellSite, type SheetContext } from './sheet-survey.js';

/** The attributes of array formulas and data tables that hold cells. */
const CELL_ATTRIBUTES = ['ref', 'r1', 'r2'];

/** Updates the formulas in a row, and takes away the stored results that are wrong now. `stale` are the cells of array formulas. */
function refreshFormulas(row: RawRow, shared: SharedFormulas, stale: CellRange[], context: SheetContext): void {
  const { name, references, dependencies, isLost } = context;
  const forget = (column: number): void => {
    const cell = row.cells[column];
    if (cell)
      Object.assign(cell, {
        type: undefined,
        value: undefined,
        attributes: cell.attributes?.replace(/ vm="[^"]*"/, ''),
      });
  };
  shared.each(row, (formula, column) => {
    const { attributes } = formula;
    const site = cellSite(name, row.index, column);
    if (!isLost(row.index, column)) {
      formula.text = references.follow(formula.text, site);
    } else if (attributes.get('t') === 'shared' && formula.text !== '') {
      const message = `${site.what} shares with other cells a formula that cannot be parsed, so it cannot be overwritten.`;
      throw new RowcastError('UNSUPPORTED', message, { sheet: name, row: row.index });
    }
    if (dependencies?.isStale(name, row.index, column)) {
      forget(column);
      const array = attributes.get('t') === 'array' ? storedRange(attributes.get('ref')) : undefined;
      if (array && (array.bottom > array.top || array.right > array.left)) stale.push(array);
    }
    for (const key of CELL_ATTRIBUTES) {
      const cells = attributes.get(key);
      if (cells) attributes.set(key, references.follow(cells, { what: 'A formula', sheet: name, usage: 'fixed' }));
    }
  });
  if (stale.length === 0) return;
  row.cells.forEach((_, column) => {
    if (stale.some((range) => rangeContains(range, row.index, column))) forget(column);
  });
  stale.splice(0, stale.length, ...stale.filter(({ bottom }) => bottom > row.index));
}

/** What moves of a row by just this offset, at its new place. */
function partOf(row: RawRow, moves: SheetMoves, offset: number): RawRow[] {
  const index = row.index + offset;
  const takes = (column: number): boolean => moves.rowOf(row.index, column) === index;
  const cells = row.cells.map((cell, column) => (takes(column) ? cell : undefined));
  if (takes(WHOLE_ROW)) return [{ ...row, index, cells }];
  return cells.some(Boolean) ? [{ index, cells, attributes: new Map() }] : [];
}

/**
 * The cells of one of the source's sheets that move by an offset, with their formulas up to date. The sheet is read
 * once for each offset, so that no row has to wait in memory for its place.
 */
export async function* sourceRows(
  source: OfficePackage,
  context: SheetContext,
  offset: number,
): AsyncGenerator<RawRow[]> {
  const { name, part, references } = context;
  const moves = references.changes.moves.on(name);
  const shared = new SharedFormulas();
  const stale: CellRange[] = [];
  for await (const rows of new SheetReader(source.limits, part).read(source.utf8(part))) {
    for (const row of rows) refreshFormulas(row, shared, stale, context);
    yield moves.list.length === 0 ? rows : rows.flatMap((row) => partOf(row, moves, offset));
  }
}
