import { emptyRow, type StoredRow, unpackRow } from '../cells/index.js';

/** Cells that a table or a merge adds when saving. `paint` sees a copy of each of its rows, in order. */
export interface Overlay {
  top: number;
  bottom: number;
  paint(row: StoredRow): void;
}

/** Rows in order, some of them packed. Each run is to be used up before the next is asked for. */
export type RowRuns = AsyncIterable<Iterable<StoredRow>>;

/** Paints a sheet's rows, and makes those that only an overlay has. */
export async function* withOverlays(batches: RowRuns, overlays: readonly Overlay[]): RowRuns {
  const waiting = overlays.toSorted((a, b) => b.top - a.top);
  let active: Overlay[] = [];
  let next = 0;

  function paint(row: StoredRow): StoredRow {
    next = row.index + 1;
    while (waiting.at(-1)?.top === row.index) active.push(waiting.pop() as Overlay);
    if (active.length === 0) return row;
    const copy = { ...row, packed: undefined, values: unpackRow(row).values.slice(), styles: row.styles?.slice() };
    for (const overlay of active) overlay.paint(copy);
    active = active.filter(({ bottom }) => bottom >= next);
    return copy;
  }

  function* above(end: number): Iterable<StoredRow> {
    for (;;) {
      const index = active.length > 0 ? next : (waiting.at(-1)?.top ?? Infinity);
      if (index >= end) return;
      yield paint(emptyRow(index));
    }
  }

  function* run(rows: Iterable<StoredRow>): Iterable<StoredRow> {
    for (const row of rows) {
      yield* above(row.index);
      yield paint(row);
    }
  }

  for await (const rows of batches) yield overlays.length === 0 ? rows : run(rows);
  yield above(Infinity);
}
