import { RowcastError } from '../../core/index.js';
import { type CellRange, formatRange, rangeContains, rangesOverlap } from '../../sheet/index.js';

/** A block of cells that no other may overlap. */
export interface Area {
  kind: 'merge' | 'table' | 'array formula';
  range: CellRange;
}

const BAND_ROWS = 16;
/** An area that crosses more bands than this is looked at for every row instead. */
const MAX_BANDS = 16;
const TALL = -1;
const NONE: readonly Area[] = [];

function bandsOf({ top, bottom }: CellRange): number[] {
  const first = Math.floor(top / BAND_ROWS);
  const count = Math.floor(bottom / BAND_ROWS) - first + 1;
  return count > MAX_BANDS ? [TALL] : Array.from({ length: count }, (_, offset) => first + offset);
}

/** A sheet's areas, filed by bands of rows, so that a merge in every row stays cheap. */
export class Areas {
  readonly all = new Set<Area>();
  readonly #bands = new Map<number, Area[]>();

  at(row: number, column: number): Area | undefined {
    if (this.all.size === 0) return undefined;
    const holds = ({ range }: Area): boolean => rangeContains(range, row, column);
    return this.#bands.get(Math.floor(row / BAND_ROWS))?.find(holds) ?? this.#bands.get(TALL)?.find(holds);
  }

  hasMergeIn(row: number): boolean {
    if (this.all.size === 0) return false;
    return this.overlapping({ top: row, left: 0, bottom: row, right: Infinity }).some(({ kind }) => kind === 'merge');
  }

  overlapping(range: CellRange): Area[] {
    const bands = bandsOf(range);
    const near =
      bands[0] === TALL ? this.all : new Set([...bands, TALL].flatMap((band) => this.#bands.get(band) ?? NONE));
    return [...near].filter((area) => rangesOverlap(area.range, range));
  }

  /** Throws unless there is room for the area, once `replaced` is gone. */
  checkRoom({ kind, range }: Area, sheet: string, replaced?: Area): void {
    const other = this.overlapping(range).find((area) => area !== replaced);
    if (other) throw overlapError(sheet, kind, range, other.kind, other.range);
  }

  add(area: Area): void {
    this.all.add(area);
    for (const band of bandsOf(area.range)) {
      const areas = this.#bands.get(band);
      if (areas) areas.push(area);
      else this.#bands.set(band, [area]);
    }
  }

  remove(area: Area): void {
    this.all.delete(area);
    for (const band of bandsOf(area.range)) {
      this.#bands.set(band, this.#bands.get(band)?.filter((other) => other !== area) ?? []);
    }
  }

  ranges(kind: Area['kind']): CellRange[] {
    return [...this.all].filter((area) => area.kind === kind).map((area) => area.range);
  }
}

export function overlapError(
  sheet: string,
  what: string,
  range: CellRange,
  other: string,
  at: CellRange,
): RowcastError {
  return new RowcastError(
    'OVERLAP',
    `The ${what} at ${formatRange(range)} overlaps the ${other} at ${formatRange(at)}. Move one of them.`,
    { sheet, row: Math.max(range.top, at.top) },
  );
}
