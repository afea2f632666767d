import { RECORD } from '../record-types.js';
import type { BiffRecord } from './records.js';

/** The numbers of earlier versions, under which some writers store records of today's layout. */
const [FORMULA_3, FORMULA_4, ARRAY_2] = [0x0206, 0x0406, 0x0021];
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

/** Whether it has the number of a version before Excel 5. */
export function isEarlyRecord({ type }: BiffRecord): boolean {
  return (type >= INTEGER && type <= BOOL_ERR) || type === FORMULA_3 || type === FORMULA_4 || type === ARRAY_2;
}

/** The record as it would be stored today. */
export function renewRecord(record: BiffRecord, biff8: boolean): BiffRecord {
  const { type, data } = record;
  if (!isEarlyRecord(record)) return record;
  if (type <= BOOL_ERR) return earlyCell(type, data, biff8);
  return { type: type === ARRAY_2 ? RECORD.Array : RECORD.Formula, data };
}
