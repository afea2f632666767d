import { attempt } from '../../sheet/index.js';
import { isFormula, MemoryCells, type StoredFormula, type StoredRow } from '../cells/index.js';

/** Remembers how the rows of an opened sheet were, so that saving can tell what has changed. */
export class TrackedCells extends MemoryCells {
  /** A copy of each row that has been handed out since `track`, as it was until then. */
  readonly before = new Map<number, StoredRow>();
  #tracking = false;

  track(): void {
    this.#tracking = true;
  }

  /** A row for reading only. */
  peek(index: number): StoredRow | undefined {
    return this.rows.get(index);
  }

  indexes(): Iterable<number> {
    return this.rows.keys();
  }

  *formulas(): Generator<{ row: number; column: number; formula: StoredFormula }> {
    for (const { index, values } of this.rows.values()) {
      for (const [column, value] of values.entries())
        if (isFormula(value)) yield { row: index, column, formula: value };
    }
  }

  override edit(index: number): StoredRow {
    const row = super.edit(index);
    if (this.#tracking && !this.before.has(index)) {
      this.before.set(index, { ...row, values: row.values.slice(), styles: row.styles?.slice() });
    }
    return row;
  }

  /** Packed rows could not be compared. */
  override fill(): undefined {
    return undefined;
  }

  /** In place, since a formula that only follows a sheet's new name is still the file's own. */
  override changeFormulas(change: (text: string) => string): void {
    for (const formula of new Set(Array.from(this.formulas(), ({ formula }) => formula))) {
      formula.text = attempt(() => change(formula.text)) ?? formula.text;
    }
  }

  override discard(): void {
    super.discard();
    this.before.clear();
  }
}
