import { appendIsoOffset, DAY_MS, epochDay } from '../../../packages/core/index.js';
import type { Column } from '../../../packages/table/index.js';
import type { Spelling } from '../shared/index.js';
import type { MysqlField } from './driver.js';
import type { SessionZone } from './session-zone.js';

const ZEROFILL_FLAG = 64;
const ZERO = 48;

const hexadecimal: Spelling = (out, bytes, start, end) => out.text(bytes.toString('hex', start, end));

const withoutZeroFill: Spelling = (out, bytes, start, end) => {
  let first = start;
  while (first + 1 < end && bytes[first] === ZERO && bytes[first + 1] >= ZERO && bytes[first + 1] <= ZERO + 9) first++;
  out.copy(bytes, first, end);
};

/** The server sends a TIMESTAMP as `YYYY-MM-DD HH:MM:SS` on the session's clock, without the offset. */
function withOffset(zone: SessionZone): Spelling {
  return (out, bytes, start, end) => {
    out.copy(bytes, start, end);
    const pair = (at: number): number => (bytes[start + at] - ZERO) * 10 + bytes[start + at + 1] - ZERO;
    const year = pair(0) * 100 + pair(2);
    if (year === 0) return;
    const seconds = pair(11) * 3600 + pair(14) * 60 + pair(17);
    appendIsoOffset(out, zone.offsetOfClock(epochDay(year, pair(5), pair(8)) * DAY_MS + seconds * 1000));
  };
}

/** How to rewrite a column's values, unless the server's text will do. */
export function spellingOf(field: MysqlField, column: Column, zone: SessionZone | undefined): Spelling | undefined {
  if (column.type === 'binary') return hexadecimal;
  if (column.type === 'timestamptz') return zone && withOffset(zone);
  return field.flags & ZEROFILL_FLAG ? withoutZeroFill : undefined;
}
