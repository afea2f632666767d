/** How a row that is not empty is filled. */
export interface RowShape {
  row: number;
  /** How many values it has. */
  filled: number;
  /** The number of columns up to and including its last value. */
  span: number;
}

/** How many filled rows `findHeader` needs to see. */
export const HEADER_SEARCH_ROWS = 50;

/**
 * The first row of the table among a sheet's first filled rows. A title or a note above it is much narrower than the
 * table, or somewhat narrower and set off by a blank row.
 */
export function findHeader<Shape extends RowShape>(rows: readonly Shape[]): Shape | undefined {
  // The widest rows are passed over, since a few may have a note beside them.
  const typical = (measure: 'filled' | 'span'): number =>
    rows.map((row) => row[measure]).sort((a, b) => b - a)[Math.floor(rows.length / 5)];
  const [filled, span] = [typical('filled'), typical('span')];
  const left = Math.min(...rows.map((row) => row.span - row.filled));
  const wide = (row: Shape): boolean => row.filled * 2 >= filled && (row.span - left) * 2 > span - left;
  const gap = rows.findIndex((row, i) => rows[i + 1]?.row > row.row + 1 && rows[i + 1].span >= span);
  const preamble = rows.slice(0, gap + 1).every((row) => row.span < span) ? gap + 1 : 0;
  return rows.slice(preamble).find(wide) ?? rows[0];
}
