import { type CellRange, type ReferenceEnd, rangesOverlap, rangeUnion } from '../../../../sheet/index.js';
import { columnsMeet, movedRange, stayingIn, type TableMove } from '../moves/index.js';
import { type Outcome, rangeOfEnds, type Usage } from './site.js';

/** Whether a formula beside a table means its own row, as `SUM(B5:D5)` and `SUM($B$2:B5)` do in row 5. */
function meansOwnRow([first, last = first]: readonly ReferenceEnd[], at: CellRange | undefined): boolean {
  if (last.absoluteRow || last.row !== at?.top) return false;
  return first.absoluteRow || (first.row === last.row && first.column !== last.column);
}

/** Whether other cells take the place of some that have gone. */
function isTaken({ moving, push, data, bottom, totalsRow }: TableMove, range: CellRange): boolean {
  const lower = { ...range, top: range.top - push, bottom: range.bottom - push };
  const totals = { ...data, top: bottom + 1, bottom: bottom + 1 };
  return moving.some((item) => rangesOverlap(item, lower)) || (totalsRow && rangesOverlap(totals, range));
}

/** In a formula that is repeated down the table, a relative row stays as far from its own as it was. */
function followRepeated(ends: readonly ReferenceEnd[], move: TableMove, moved: CellRange | undefined): Outcome {
  const range = rangeOfEnds(ends);
  const [first, last = first] = ends;
  const stays = ({ absoluteRow, row = 0 }: ReferenceEnd): boolean => !absoluteRow && row <= move.data.bottom + 1;
  const top = stays(first) ? range.top : moved?.top;
  const bottom = stays(last) ? range.bottom : moved?.bottom;
  return { range: top === undefined || bottom === undefined ? undefined : { ...range, top, bottom } };
}

/**
 * Takes a reference along with a table that is resized: it does what inserting or deleting the table's last rows does,
 * and a range over all the old rows covers the new ones. `at` is the formula's place, if that is on the table's sheet.
 */
export function followMove(ends: readonly ReferenceEnd[], move: TableMove, usage: Usage, at?: CellRange): Outcome {
  const range = rangeOfEnds(ends);
  const { data, what } = move;
  const endsWithData = range.bottom === data.bottom && columnsMeet(range, data) && usage !== 'fixed';
  const isRange = ends.length > 1 || usage === 'list';
  const grows = endsWithData && (usage === 'area' || (range.top <= data.top && isRange && !meansOwnRow(ends, at)));
  const moved = movedRange(move, range, grows);
  if (usage === 'fixed') return { range: moved };
  const repeats =
    at && (rangesOverlap(at, data) || (at.top < at.bottom && at.top <= data.bottom && at.bottom >= data.top));
  if (repeats && usage !== 'area') return followRepeated(ends, move, moved);
  const staying = stayingIn(move, range);
  const kept = staying ? rangeUnion(moved, staying) : moved;
  if (usage === 'area') return { range: kept };
  if (!kept)
    return { range: isTaken(move, range) ? undefined : range, doubt: `refers to rows that ${what} no longer has` };
  if (endsWithData && !grows && move.bottom > data.bottom)
    return { range: kept, doubt: `ends at the old last row of ${what}, and leaves out the rows after it` };
  if (staying && range.top > data.bottom && moved?.top !== range.top)
    return { range: kept, doubt: `covers cells that ${what} has moved and others that it has not` };
  return { range: kept };
}
