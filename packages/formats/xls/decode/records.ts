import type { Warnings } from '../../../core/index.js';
import { checkLimit, chunksOf, type DecodeLimits, damagedFile, truncatedFile } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import type { WorkbookStream } from './workbook-stream.js';

export interface BiffRecord {
  type: number;
  data: Buffer;
  /** The Continue records after it. */
  more?: Buffer[];
}

/** These run on for as long as a file has pictures, and nothing of them is read. */
const KEEPS_CONTINUES = new Set<number>([
  RECORD.SST,
  RECORD.String,
  RECORD.Label,
  RECORD.RString,
  RECORD.ExternSheet,
  RECORD.Lbl,
]);

/** The records from the BOF at `start` up to its EOF, in runs. Those of a chart inside it are left out. */
export async function* substream(
  stream: WorkbookStream,
  start: number,
  limits: DecodeLimits,
): AsyncGenerator<BiffRecord[]> {
  let rest: Buffer = Buffer.alloc(0);
  let held: BiffRecord | undefined;
  let heldBytes = 0;
  let depth = 0;
  let position = start;
  for await (const chunk of chunksOf(stream, start)) {
    const bytes = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    const run: BiffRecord[] = [];
    let at = 0;
    while (at + 4 <= bytes.length && at + 4 + bytes.readUInt16LE(at + 2) <= bytes.length) {
      const type = bytes.readUInt16LE(at);
      const stored = bytes.subarray(at + 4, at + 4 + bytes.readUInt16LE(at + 2));
      const data = stream.decrypt?.(type, stored, position + at + 4) ?? stored;
      at += 4 + data.length;
      if (type === RECORD.BOF) depth++;
      else if (depth === 0) throw damagedFile(`no sheet starts at byte ${start} of its workbook`);
      if (type === RECORD.Continue) {
        if (!held || !KEEPS_CONTINUES.has(held.type)) continue;
        held.more ??= [];
        held.more.push(data);
        heldBytes += data.length;
        if (held.type === RECORD.SST)
          checkLimit(limits, 'stringTableBytes', heldBytes, 'The table of shared strings has too many bytes');
        else checkLimit(limits, 'partBytes', heldBytes, 'One value has too many bytes');
        continue;
      }
      if (held) run.push(held);
      held = depth === 1 ? { type, data } : undefined;
      heldBytes = data.length;
      if (type === RECORD.EOF && --depth === 0) {
        yield run;
        return;
      }
    }
    rest = bytes.subarray(at);
    position += at;
    yield run;
  }
  throw truncatedFile('its workbook ends in the middle of a sheet');
}

/**
 * Hands each record to `read`. One that is too short for its fields makes Buffer throw. That is our error, unless
 * `passOver` says that no value is lost with it.
 */
export function eachRecord(
  run: readonly BiffRecord[],
  read: (record: BiffRecord) => void,
  passOver: (record: BiffRecord) => boolean,
): void {
  for (const record of run) {
    try {
      read(record);
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      if (!passOver(record)) throw damagedFile(`a record of type ${nameOf(record)} is too short`, { cause });
    }
  }
}

function nameOf({ type }: BiffRecord): string {
  return Object.entries(RECORD).find(([, known]) => known === type)?.[0] ?? `0x${type.toString(16)}`;
}

/** Warns of a malformed record that holds no value, once however often the sheet is read. */
export function reportMalformed(warnings: Warnings, record: BiffRecord, sheet?: string): true {
  const name = nameOf(record);
  const message = `A record of type ${name} is malformed, and what cannot be read of it is left out. No value is lost.`;
  warnings.add('FILE_ODDITY', message, { sheet, topic: name }).count = 1;
  return true;
}
