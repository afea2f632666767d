import type { LinkModel, SheetModel } from '../../../sheet/index.js';
import { cellPlace, type ReportLoss } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { concat, hex, MAX_RECORD_DATA, record, ref8, u16, u32 } from './fields.js';
import { fitRange } from './limits.js';

// The Hyperlink Object and its monikers are in [MS-OSHARED] 2.3.7.
const STANDARD_LINK = hex('d0c9ea79f9bace118c8200aa004ba90b');
const URL_MONIKER = hex('e0c9ea79f9bace118c8200aa004ba90b');
const FILE_MONIKER = hex('0303000000000000c000000000000046');
const HAS_MONIKER = 0x001;
const IS_ABSOLUTE = 0x002;
const HAS_LOCATION = 0x008;
const MONIKER_AS_STRING = 0x100;

function terminated(text: string): Buffer {
  return Buffer.from(`${text}\0`, 'utf16le');
}

function hyperlinkString(text: string): Buffer {
  return concat(u32(text.length + 1), terminated(text));
}

function fileMoniker(fullPath: string): Buffer {
  const path = fullPath.replace(/^(?:\.\.\\)+/, '');
  const levelsUp = (fullPath.length - path.length) / 3;
  const ascii = path.replace(/[^ -~]/g, '?');
  const unicode = Buffer.from(path, 'utf16le');
  return concat(
    FILE_MONIKER,
    u16(levelsUp),
    u32(ascii.length + 1),
    Buffer.from(`${ascii}\0`),
    // endServer, versionNumber, reserved
    u16(0xffff, 0xdead),
    Buffer.alloc(20),
    ascii === path ? u32(0) : concat(u32(unicode.length + 6, unicode.length), u16(3), unicode),
  );
}

function moniker(target: string): [flags: number, bytes: Buffer] {
  // One letter before a colon is a drive.
  if (/^[a-z][a-z\d+.-]+:/i.test(target)) {
    return [HAS_MONIKER | IS_ABSOLUTE, concat(URL_MONIKER, u32(target.length * 2 + 2), terminated(target))];
  }
  const path = target.replaceAll('/', '\\');
  if (path.startsWith('\\\\')) return [HAS_MONIKER | IS_ABSOLUTE | MONIKER_AS_STRING, hyperlinkString(path)];
  return [HAS_MONIKER | (/^(?:[a-z]:|\\)/i.test(path) ? IS_ABSOLUTE : 0), fileMoniker(path)];
}

function linkRecords(
  sheet: SheetModel,
  { row, column, target, location, tip }: LinkModel,
  report: ReportLoss,
): Buffer[] {
  const cell = ref8(fitRange(sheet.name, { top: row, bottom: row, left: column, right: column }));
  const [flags, address] = target ? moniker(target) : [0, u16()];
  const place = location ? hyperlinkString(location) : u16();
  const data = concat(cell, STANDARD_LINK, u32(2, flags | (location ? HAS_LOCATION : 0)), address, place);
  if (data.length > MAX_RECORD_DATA) {
    report('link', 'a link of this length', cellPlace(sheet, row, column));
    return [];
  }
  const tips = tip ? [record(RECORD.HLinkTooltip, u16(RECORD.HLinkTooltip), cell, terminated(tip))] : [];
  return [record(RECORD.HLink, data), ...tips];
}

export function hyperlinkRecords(sheet: SheetModel, report: ReportLoss): Buffer[] {
  return sheet.links.flatMap((link) => linkRecords(sheet, link, report));
}
