import { RECORD } from '../record-types.js';
import type { BiffRecord } from './records.js';

/** The numbers of earlier versions, under which some writers store records of today's layout. */
const RENUMBERED = new Map<number, number>([
  [0x0206, RECORD.Formula],
  [0x0406, RECORD.Formula],
  [0x0021, RECORD.Array],
]);
/** The cells of Excel 2, whose value follows three bytes of attributes. Type 3 is a number. */
const [INTEGER, LABEL, BOOL_ERR] = [0x0002, 0x0004, 0x0005];

function earlyCell(type: number, data: Buffer, biff8: boolean): BiffRecord {
  const value = data.subarray(7);
  const cell = (type: number, ...fields: Buffer[]): BiffRecord => ({
    type,
    data: value.length === 0 ? value : Buffer.concat([data.subarray(0, 4), Buffer.of(data[4] & 0x3f, 0), ...fields]),
  });
  if (type === LABEL)
    return cell(RECORD.Label, Buffer.concat([value.subarray(0, 1)], biff8 ? 3 : 2), value.subarray(1));
  if (type !== INTEGER || value.length < 2) return cell(type === BOOL_ERR ? RECORD.BoolErr : RECORD.Number, value);
  const number = Buffer.alloc(8);
  number.writeDoubleLE(value.readUInt16LE(0));
  return cell(RECORD.Number, number);
}

/** A record of a version before Excel 5 as it would be today, or nothing for any other. */
export function fromEarlyRecord({ type, data }: BiffRecord, biff8: boolean): BiffRecord | undefined {
  if (type >= INTEGER && type <= BOOL_ERR) return earlyCell(type, data, biff8);
  const today = RENUMBERED.get(type);
  return today === undefined ? undefined : { type: today, data };
}
