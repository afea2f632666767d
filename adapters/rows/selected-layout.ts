import { isLikelyTypo, RowcastError, suggest } from '../../packages/core/index.js';
import type { Cells, LaidOutColumns, Layout } from './layout.js';
import { ABSENT, type PathReader, pathReader, pathsIn } from './paths.js';
import { type Fields, isList } from './records.js';
import type { ValueColumn } from './value-column.js';

/** Rows whose keys are noted for suggestions. */
const SAMPLE_ROWS = 100;

/** The columns that `select` gives: paths into objects, or names for the positions of arrays. */
export class SelectedLayout implements Layout {
  readonly width: number;
  readonly #cells: Cells;
  readonly #paths: readonly string[];
  readonly #readers: readonly PathReader[];
  readonly #columns: readonly ValueColumn[];
  readonly #unread: readonly boolean[];
  readonly #unseen: Set<string>;
  readonly #known = new Set<string>();

  constructor(cells: Cells, paths: readonly string[]) {
    this.width = paths.length;
    this.#cells = cells;
    this.#paths = paths;
    this.#readers = paths.map(pathReader);
    this.#columns = paths.map((path) => cells.createColumn(path));
    this.#unseen = new Set(paths.filter((path) => !cells.isUnread(path)));
    this.#unread = paths.map((path) => cells.isUnread(path));
  }

  add(content: ArrayLike<unknown> | Fields, record: unknown): void {
    const positional = isList(content);
    for (let position = 0; position < this.#paths.length; position++) {
      if (this.#unread[position]) continue;
      const path = this.#paths[position];
      const read = this.#readers[position];
      let value = positional ? content[position] : read(content);
      if (value === ABSENT && content !== record) value = read(record);
      if (value === ABSENT) continue;
      if (this.#unseen.size > 0) this.#unseen.delete(path);
      this.#cells.put(this.#columns[position], value, this.#cells.convert(value, path));
    }
    if (!positional && this.#unseen.size > 0 && this.#cells.row < SAMPLE_ROWS) {
      for (const path of pathsIn(content)) this.#known.add(path);
    }
  }

  columns(): LaidOutColumns {
    return { columns: this.#columns };
  }

  /** An optional key may be missing from every row, so that alone is a blank column and no error. */
  end(): void {
    const others = [...this.#known].filter((path) => !this.#paths.includes(path));
    const nothingFound = this.#paths.every((path) => this.#unseen.has(path));
    for (const path of this.#unseen) {
      const near = nothingFound ? others : others.filter((known) => isLikelyTypo(path, known));
      if (near.length === 0) continue;
      const message = `select names "${path}", which no row has.${suggest(path, near)}`;
      throw new RowcastError('UNKNOWN_COLUMN', message, { column: path });
    }
  }
}
