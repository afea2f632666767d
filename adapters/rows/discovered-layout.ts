import { isPlainObject, MAX_COLUMNS, RowcastError } from '../../packages/core/index.js';
import { refuseLiveObject } from '../../packages/table/index.js';
import type { Cells, LaidOutColumns, Layout } from './layout.js';
import { type Fields, isList, MAX_DEPTH } from './records.js';
import type { ValueColumn } from './value-column.js';

/** A key of the rows. It may hold a value in one row and a nested object in another. */
interface Key {
  path: string;
  /** Such a key gets an empty column, which tells the export that the rows have it. */
  unread?: boolean;
  column?: ValueColumn;
  /** The column's place in the batches. */
  position?: number;
  /** Whether some row had a value for the column. */
  filled?: boolean;
  children: Map<string | number, Key>;
}

/** Finds the columns in the rows: the positions of arrays, or the paths to the leaves of objects. */
export class DiscoveredLayout implements Layout {
  width = 0;
  readonly #cells: Cells;
  readonly #root: Key = { path: '', children: new Map() };
  readonly #columns: ValueColumn[] = [];
  #positional: boolean | undefined;

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  add(content: ArrayLike<unknown> | Fields, record: unknown): void {
    if (!Array.isArray(record) && !isPlainObject(record)) refuseLiveObject(record as object);
    if (content !== record && !isPlainObject(content)) refuseLiveObject(content);
    const positional = isList(content);
    this.#positional ??= positional;
    if (positional !== this.#positional) {
      const message = 'The rows are a mix of arrays and objects. Name the columns with select, or use one kind.';
      throw new RowcastError('INVALID_SOURCE', message, { row: this.#cells.row });
    }
    if (positional) this.#addList(content);
    else this.#addFields(content, this.#root, 0);
  }

  #addList(list: ArrayLike<unknown>): void {
    for (let position = 0; position < list.length; position++) {
      const key = this.#root.children.get(position) ?? this.#addKey(this.#root, position, `Column${position + 1}`);
      key.column ??= this.#cells.createColumn(key.path);
      if (!key.unread) this.#cells.put(key.column, list[position], this.#cells.convert(list[position], key.path));
    }
  }

  #addFields(fields: Fields, parent: Key, depth: number): void {
    if (depth > MAX_DEPTH) {
      const column = parent.path.split('.', 1)[0];
      const message = `"${column}" contains itself, or nests over ${MAX_DEPTH} deep. Choose the columns with select.`;
      throw new RowcastError('INVALID_VALUE', message, { row: this.#cells.row, column });
    }
    for (const name of Object.keys(fields)) {
      let key = parent.children.get(name);
      if (key?.unread) continue;
      const path = key?.path ?? (depth ? `${parent.path}.${name}` : name);
      const value = key || !this.#cells.isUnread(path) ? fields[name] : undefined;
      if (typeof value === 'function') {
        // An object literal can be a client only if it has methods.
        refuseLiveObject(fields);
        continue;
      }
      key ??= this.#addKey(parent, name, path);
      if (value === null || value === undefined) continue;
      const conversion = this.#cells.convert(value, key.path);
      if (conversion === null) continue;
      if (!conversion && isPlainObject(value) && typeof value.toJSON !== 'function') {
        this.#addFields(value, key, depth + 1);
      } else {
        key.column ??= this.#cells.createColumn(key.path);
        key.filled = true;
        this.#cells.put(key.column, value, conversion);
      }
    }
  }

  #addKey(parent: Key, name: string | number, path: string): Key {
    // A nested object's first key takes the place of the object itself.
    const replaces = parent !== this.#root && parent.children.size === 0;
    if (!replaces && ++this.width > MAX_COLUMNS) {
      const message = `The rows have more than ${MAX_COLUMNS} columns, the last being "${path}". Choose some with select.`;
      throw new RowcastError('LIMIT_EXCEEDED', message, { row: this.#cells.row });
    }
    const key: Key = { path, unread: this.#cells.isUnread(path), children: new Map() };
    parent.children.set(name, key);
    return key;
  }

  /** A key that was only ever null gets a column for its header, and gives it up once it turns out to nest. */
  #collect(parent: Key, order: number[]): number[] {
    for (const key of parent.children.values()) {
      if (key.filled || key.children.size === 0) {
        key.column ??= this.#cells.createColumn(key.path);
        key.position ??= this.#columns.push(key.column) - 1;
        order.push(key.position);
      }
      this.#collect(key, order);
    }
    return order;
  }

  columns(): LaidOutColumns {
    return { columns: this.#columns, order: this.#collect(this.#root, []) };
  }
}
