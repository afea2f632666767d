import { isPromise, isRecord } from '../../../packages/core/index.js';
import type { Row } from '../../hooks/index.js';

/** Where the columns of a flat row stand in an entity. */
export interface Shape {
  /** What goes before the name of a property that a hook adds, such as `customer.`. Without it none is shown. */
  prefix: string | undefined;
  /** For each property, the columns that show it. */
  columns: Map<string, string[]>;
  nested: Map<string, Shape>;
  /** Properties that are not shown, though they are no column's. */
  ignored: Set<string>;
  /** Set once some row has had this entity, and so has told which of its columns are hidden. */
  seen?: boolean;
}

export function newShape(prefix: string | undefined): Shape {
  return { prefix, columns: new Map(), nested: new Map(), ignored: new Set() };
}

/** Writes an entity into `row` as `JSON.stringify` would see it. A list stands for the one child that the row has. */
export function flatten(value: unknown, shape: Shape, row: Row): Row {
  const entity = Array.isArray(value) ? value[0] : value;
  const json = isRecord(entity) && typeof entity.toJSON === 'function' ? entity.toJSON() : entity;
  if (json === null || (json === undefined && Array.isArray(value))) return row;
  shape.seen = true;
  if (!isRecord(json)) {
    if (json !== undefined && shape.prefix !== undefined) row[shape.prefix.slice(0, -1) || 'value'] = json;
    for (const nested of shape.nested.values()) flatten(undefined, nested, row);
    return row;
  }
  for (const [key, names] of shape.columns) {
    // A hook hides a property by making it not enumerable, too.
    const isHidden = Object.hasOwn(json, key) && !Object.prototype.propertyIsEnumerable.call(json, key);
    const property = isHidden ? undefined : json[key];
    if (property !== undefined) for (const name of names) row[name] = property;
  }
  for (const [key, nested] of shape.nested) flatten(json[key], nested, row);
  if (shape.prefix === undefined) return row;
  for (const key of Object.keys(json)) {
    if (shape.columns.has(key) || shape.nested.has(key) || shape.ignored.has(key)) continue;
    const added = json[key];
    if (added !== undefined && typeof added !== 'function' && !isPromise(added)) row[shape.prefix + key] ??= added;
  }
  return row;
}

/** Keeps the columns of an outer join that has matched nothing so far. */
export function fillUnseen(shape: Shape, row: Row): void {
  if (!shape.seen) for (const name of [...shape.columns.values()].flat()) row[name] ??= null;
  for (const nested of shape.nested.values()) fillUnseen(nested, row);
}
