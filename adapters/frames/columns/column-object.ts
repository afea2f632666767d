import { isPlainObject } from '../../../packages/core/index.js';
import { driverResult } from '../../rows/index.js';
import type { FramePart, FrameParts } from '../shared/index.js';
import { type ColumnValues, columnOf, isColumnValues } from './column-of.js';

function partOf(entries: [string, ColumnValues][]): FramePart {
  return {
    length: entries.reduce((longest, [, values]) => Math.max(longest, values.length), 0),
    columns: entries.map(([name, values]) => columnOf(name, values)),
  };
}

/** `{ name: [...], price: [...] }`. */
export function columnObjectParts(data: object): FrameParts | undefined {
  const entries = isPlainObject(data) && !driverResult(data) ? Object.entries(data) : [];
  if (entries.length === 0 || !entries.every(([, values]) => isColumnValues(values))) return undefined;
  return () => [partOf(entries as [string, ColumnValues][])];
}
