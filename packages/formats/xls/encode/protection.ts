import { type Protection, protectionHash, type SheetSettings } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { ISF_PROTECTION, PERMISSION_BITS } from '../shared-features.js';
import { bits, futureRecord, record, u8, u16, u32 } from './fields.js';

/** The records of Excel 97, which come before a sheet's cells, and the finer permissions, which come last. */
export function protectionRecords({ protection }: SheetSettings): { before: Buffer[]; after: Buffer[] } {
  if (!protection) return { before: [], after: [] };
  const given: Protection = protection === true ? {} : protection;
  const [allow, hash] = [given.allow ?? {}, protectionHash(given)];
  const allowed = bits(...PERMISSION_BITS.map((permission) => allow[permission] ?? permission.startsWith('select')));
  return {
    before: [
      record(RECORD.Protect, u16(1)),
      ...(allow.editScenarios ? [] : [record(RECORD.ScenarioProtect, u16(1))]),
      ...(allow.editObjects ? [] : [record(RECORD.ObjProtect, u16(1))]),
      ...(hash ? [record(RECORD.Password, u16(hash))] : []),
    ],
    after: [futureRecord(RECORD.FeatHdr, u16(ISF_PROTECTION), u8(1), u32(-1, allowed))],
  };
}
