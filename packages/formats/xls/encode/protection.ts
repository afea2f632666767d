import { type Protection, passwordHash, type SheetSettings } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { bits, futureRecord, record, u8, u16, u32 } from './fields.js';

const ISF_PROTECTION = 2;
/** In the order of their bits in EnhancedProtection ([MS-XLS] 2.5.104). */
const PERMISSION_BITS = [
  'editObjects',
  'editScenarios',
  'formatCells',
  'formatColumns',
  'formatRows',
  'insertColumns',
  'insertRows',
  'insertLinks',
  'deleteColumns',
  'deleteRows',
  'selectLockedCells',
  'sort',
  'filter',
  'usePivotTables',
  'selectUnlockedCells',
] as const;

/** The records of Excel 97, which come before a sheet's cells, and the finer permissions, which come last. */
export function protectionRecords({ protection }: SheetSettings): { before: Buffer[]; after: Buffer[] } {
  if (!protection) return { before: [], after: [] };
  const { password, allow = {} }: Protection = protection === true ? {} : protection;
  const allowed = bits(...PERMISSION_BITS.map((permission) => allow[permission] ?? permission.startsWith('select')));
  return {
    before: [
      record(RECORD.Protect, u16(1)),
      ...(allow.editScenarios ? [] : [record(RECORD.ScenarioProtect, u16(1))]),
      ...(allow.editObjects ? [] : [record(RECORD.ObjProtect, u16(1))]),
      ...(password ? [record(RECORD.Password, u16(passwordHash(password)))] : []),
    ],
    after: [futureRecord(RECORD.FeatHdr, u16(ISF_PROTECTION), u8(1), u32(-1, allowed))],
  };
}
