import { appendIsoTime, ByteBuffer } from '../../core/index.js';
import { scalarOf, type TableCell } from '../../table/index.js';
import { type CellType, storeTyped } from './store-scalar.js';

function timeText(milliseconds: number): string {
  const out = new ByteBuffer(32);
  appendIsoTime(out, milliseconds);
  return out.view().toString();
}

/** A `typed()` value for a table. It is checked as for a sheet, but keeps every digit, and its offset from UTC. */
export function typedCell(value: unknown, type: CellType): TableCell {
  if (value === null || value === undefined) return { value: null };
  const stored = storeTyped(value, type);
  const scalar = typeof value === 'object' ? scalarOf(value) : undefined;
  const text = scalar && 'text' in scalar ? scalar.text : String(value);
  switch (type) {
    case 'text':
    case 'boolean':
      return { value: stored };
    case 'error':
      return { value, type };
    case 'number':
      return typeof value === 'number'
        ? { value }
        : { value: text, type: /^-?\d+$/.test(text) ? 'integer' : 'decimal' };
    case 'date':
      if (typeof value !== 'string') return { value };
      return { value, type: text.length === 10 ? 'date' : /:.*[Z+-]/.test(text) ? 'timestamptz' : 'timestamp' };
    case 'time':
      if (typeof stored !== 'object' || (stored.kind !== 'time' && stored.kind !== 'duration')) {
        return { value: text, type: 'duration' };
      }
      return { value: typeof value === 'number' ? timeText(stored.milliseconds) : text, type: stored.kind };
  }
}
