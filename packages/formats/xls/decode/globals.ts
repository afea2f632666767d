import { SERIAL_1904_OFFSET } from '../../../core/index.js';
import {
  type CellRange,
  checkLimit,
  type DecodeContext,
  type DefinedName,
  storedRange,
  userNames,
  VISIBILITIES,
  type Visibility,
} from '../../../sheet/index.js';
import { noteUnheld, type TabState, tabState } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { codePageDecoder } from './code-pages.js';
import type { FormulaLinks } from './formula-references.js';
import { formulaText, type StoredFormula } from './formula-text.js';
import { type Dialect, RecordReader } from './record-reader.js';
import { type BiffRecord, eachRecord, reportMalformed, substream } from './records.js';
import type { WorkbookStream } from './workbook-stream.js';

export interface SheetEntry {
  name: string;
  visibility: Visibility;
  /** Where its BOF is in the stream. */
  start: number;
  filter?: CellRange;
  tab: TabState;
  /** Its own, Excel's included. */
  names: DefinedName[];
}

/** What the first substream says of the whole workbook. */
export interface Globals {
  /** For the styles and the strings, which are read on first use. */
  records: BiffRecord[];
  dialect: Dialect;
  dateShift: number;
  /** Worksheets only. */
  sheets: SheetEntry[];
  links: FormulaLinks;
  names: DefinedName[];
  unread: Set<string>;
}

const WANTED = new Set<number>(Object.values(RECORD));
const BIFF8 = 0x0600;
const WORKSHEET = 0x0010;
/** By a BoundSheet8's `dt`. */
const OTHER_SHEETS: Readonly<Record<number, string>> = { 1: 'macros', 2: 'chart sheets', 6: 'macros' };
const BUILT_IN_NAMES: Readonly<Record<string, string>> = {
  '\x06': 'Print_Area',
  '\x07': 'Print_Titles',
  '\x0d': '_FilterDatabase',
};

async function readRecords(stream: WorkbookStream, { limits }: DecodeContext): Promise<BiffRecord[]> {
  const records: BiffRecord[] = [];
  let bytes = 0;
  for await (const run of substream(stream, 0, limits)) {
    for (const record of run) {
      if (!WANTED.has(record.type)) continue;
      records.push(record);
      if (record.type !== RECORD.SST) bytes += 4 + record.data.length;
      else checkLimit(limits, 'stringTableBytes', record.data.length, 'The table of shared strings has too many bytes');
    }
    checkLimit(limits, 'partBytes', bytes, 'The styles and names have too many bytes');
  }
  return records;
}

/** Lbl, [MS-XLS] 2.4.150. */
function readName(
  record: BiffRecord,
  dialect: Dialect,
): { name: string; tab: number; macro: boolean; formula: StoredFormula } {
  const data = Buffer.concat([record.data, ...(record.more ?? [])]);
  const flags = data.readUInt16LE(0);
  const text = new RecordReader(dialect, { data }, 14).text(data.readUInt8(3));
  const start = 14 + (dialect.biff8 ? 1 + (data[3] << (data[14] & 1)) : data[3]);
  return {
    name: flags & 0x20 ? `_xlnm.${BUILT_IN_NAMES[text] ?? text}` : text,
    tab: data.readUInt16LE(8) - 1,
    macro: (flags & 0x0e) !== 0,
    formula: { bytes: data.subarray(start), tokenBytes: data.readUInt16LE(4), floating: true },
  };
}

export async function readGlobals(stream: WorkbookStream, context: DecodeContext): Promise<Globals> {
  const records = await readRecords(stream, context);
  const field = (type: number, at = 0): number | undefined => {
    const data = records.find((record) => record.type === type)?.data;
    return data && data.length >= at + 2 ? data.readUInt16LE(at) : undefined;
  };
  const biff8 = field(RECORD.BOF) === BIFF8;
  const dialect = {
    biff8,
    decode: biff8 ? String : await codePageDecoder(field(RECORD.CodePage) ?? 0, context.encoding),
  };
  const tabs: string[] = [];
  const sheets: SheetEntry[] = [];
  const unread = new Set<string>();
  const stored: (ReturnType<typeof readName> | undefined)[] = [];
  const { spans, books }: Pick<FormulaLinks, 'spans' | 'books'> = { spans: [], books: [] };
  const read = (record: BiffRecord): void => {
    const { type, data } = record;
    const reader = new RecordReader(dialect, record);
    if (type === RECORD.BoundSheet8) {
      const [start, state, kind] = [reader.u32(), reader.u8(), reader.u8()];
      const name = reader.text(reader.u8());
      const tab = tabState(tabs.push(name) - 1, field(RECORD.Window1, 10), field(RECORD.Window1, 12));
      if (OTHER_SHEETS[kind]) unread.add(OTHER_SHEETS[kind]);
      else sheets.push({ name, visibility: VISIBILITIES[state & 3] ?? 'visible', start, tab, names: [] });
    } else if (type === RECORD.Lbl) {
      stored.push(readName(record, dialect));
    } else if (type === RECORD.ObProj) {
      unread.add('macros');
    } else if (biff8 && type === RECORD.SupBook) {
      const [own, addIn] = [data.readUInt16LE(2) === 0x0401, data.readUInt16LE(2) === 0x3a01];
      books.push({ own, addIn, names: [] });
      if (!own && !addIn) unread.add('links to other workbooks');
    } else if (biff8 && type === RECORD.ExternName && books.at(-1)?.addIn) {
      reader.bytes(6);
      books.at(-1)?.names.push(reader.text(reader.u8()));
    } else if (biff8 && type === RECORD.ExternSheet) {
      for (let count = reader.u16(); count > 0 && !reader.ended; count--) {
        spans.push({ book: reader.u16(), first: reader.u16(), last: reader.u16() });
      }
    }
  };
  // Formulas know names and workbooks by their places, so a malformed one still takes its own.
  eachRecord(records, read, (record) => {
    if (record.type === RECORD.Lbl) stored.push(undefined);
    if (record.type === RECORD.SupBook) books.push({ own: false, addIn: false, names: [] });
    if (record.type === RECORD.ExternName) books.at(-1)?.names.push(undefined);
    return record.type !== RECORD.BoundSheet8 && reportMalformed(context.warnings, record);
  });
  // Small libraries write one sheet with no workbook around it.
  if (field(RECORD.BOF, 2) === WORKSHEET)
    sheets.push({ name: 'Sheet1', visibility: 'visible', start: 0, tab: { active: true }, names: [] });

  const links = { sheets: tabs, names: stored.map((each) => each?.name.replace('_xlnm.', '')), spans, books };
  const names: DefinedName[] = [];
  for (const { name, tab, macro, formula } of stored.filter((each) => each !== undefined)) {
    if (macro || formula.tokenBytes === 0) continue;
    const text = formulaText(formula, { row: 0, column: 0 }, dialect, links);
    if (text === undefined) unread.add('names of other workbooks');
    else names.push({ name, formula: text, sheet: tabs[tab] });
    const filtered = name.endsWith('_FilterDatabase') && sheets.find((sheet) => sheet.name === tabs[tab]);
    if (filtered) filtered.filter = storedRange(text?.slice(text.lastIndexOf('!') + 1));
  }
  for (const sheet of sheets) sheet.names = names.filter((name) => name.sheet === sheet.name);
  noteUnheld(unread, {
    structure: field(RECORD.BOF, 2) !== WORKSHEET && (field(RECORD.Protect) || field(RECORD.WinProtect)),
    writePassword: field(RECORD.FileSharing) || field(RECORD.FileSharing, 2),
    calculation: field(RECORD.CalcPrecision) === 0,
    customViews: field(RECORD.UserBView) !== undefined,
  });
  const dateShift = field(RECORD.Date1904) ? SERIAL_1904_OFFSET : 0;
  return { records, dialect, dateShift, sheets, links, names: userNames(names), unread };
}
