import { DAY_MS, type TimeZone } from '../../core/index.js';
import { type Column, parseBoolean, TimeParser, type Vector, valueTypeAt } from '../../table/index.js';

/** One column's values in some rows, as text for an address or a name. NULL is `undefined`. */
export type CellTexts = (row: number) => string | undefined;

const times = new TimeParser();

export function cellTexts(vector: Vector | undefined, column: Column, zone: TimeZone | undefined): CellTexts {
  return (row) => {
    if (!vector || vector.starts[row] < 0) return undefined;
    const { bytes } = vector;
    const [start, end] = [vector.starts[row], vector.ends[row]];
    const type = valueTypeAt(vector, row, column);
    const flag = type === 'boolean' ? parseBoolean(bytes, start, end) : undefined;
    if (flag !== undefined) return String(flag);
    if (!type.startsWith('timestamp') || !times.moment(bytes, start, end)) return bytes.toString('utf8', start, end);
    if (zone) times.moveTo(zone);
    return new Date(times.day * DAY_MS + times.milliseconds).toISOString().replace(/(?:(?:T00:00:00)?\.000)?Z$/, '');
  };
}
