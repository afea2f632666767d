import { messageOf } from '../../../core/index.js';
import type { ByteSource, DecodeContext, DocumentProperties } from '../../../sheet/index.js';
import { withoutUnset } from '../../shared/index.js';
import { codePageDecoder } from './code-pages.js';

const [VT_LPSTR, VT_LPWSTR, VT_FILETIME, VT_BLOB] = [0x1e, 0x1f, 0x40, 0x41];
const CODE_PAGE_ID = 1;
/** From 1601, where a FILETIME starts, to 1970. */
const FILETIME_EPOCH_MS = 11_644_473_600_000;

/** The values of a set of a property stream ([MS-OLEPS] 2.21), by id. */
function valuesOf(stream: Buffer, index: number): Map<number, Buffer> {
  const set = stream.subarray(stream.readUInt32LE(44 + index * 20));
  const values = new Map<number, Buffer>();
  for (let i = 0; i < set.readUInt32LE(4); i++)
    values.set(set.readUInt32LE(8 + i * 8), set.subarray(set.readUInt32LE(12 + i * 8)));
  return values;
}

/** The first set, as a look-up by id. */
async function readPropertySet(stream: Buffer): Promise<(id: number) => string | Date | undefined> {
  const values = valuesOf(stream, 0);
  const codePage = values.get(CODE_PAGE_ID)?.readUInt16LE(4) ?? 0;
  const decode = await codePageDecoder(codePage, codePage === 1200 ? 'utf-16le' : undefined);
  return (id) => {
    const value = values.get(id);
    const type = value?.readUInt16LE(0);
    if (value && type === VT_FILETIME) {
      const ticks = value.readBigUInt64LE(4);
      return ticks === 0n ? undefined : new Date(Number(ticks / 10_000n) - FILETIME_EPOCH_MS);
    }
    if (!value || (type !== VT_LPSTR && type !== VT_LPWSTR)) return undefined;
    const bytes = value.subarray(8, 8 + value.readUInt32LE(4) * (type === VT_LPWSTR ? 2 : 1));
    return (type === VT_LPWSTR ? bytes.toString('utf16le') : decode(bytes)).split('\0')[0] || undefined;
  };
}

/** They are a stream's second set. Its ids below 2 describe the set, and Excel keeps links there as blobs. */
function hasCustomProperties(stream: Buffer): boolean {
  if (stream.readUInt32LE(24) < 2) return false;
  return [...valuesOf(stream, 1)].some(
    ([id, value]) => id > CODE_PAGE_ID && id < 2 ** 31 && value.readUInt16LE(0) !== VT_BLOB,
  );
}

const IDS = {
  '\x05summaryinformation': { title: 2, subject: 3, author: 4, keywords: 5, comments: 6, created: 12 },
  '\x05documentsummaryinformation': { category: 2, manager: 14, company: 15, status: 27 },
};

/** The cells do not depend on these streams, so a damaged one is skipped. */
export async function readSummary(
  streams: ReadonlyMap<string, () => Promise<ByteSource>>,
  { limits, warnings }: DecodeContext,
  unread: Set<string>,
): Promise<DocumentProperties> {
  const properties: Record<string, string | Date | undefined> = {};
  for (const [name, ids] of Object.entries(IDS)) {
    try {
      const stream = await streams.get(name)?.();
      if (!stream?.size) continue;
      const bytes = await stream.read(0, limits.partBytes);
      const lookUp = await readPropertySet(bytes);
      for (const [key, id] of Object.entries(ids)) {
        const value = lookUp(id);
        if (value instanceof Date === (key === 'created')) properties[key] = value;
      }
      if (hasCustomProperties(bytes)) unread.add('custom properties');
    } catch (error) {
      warnings.add('FILE_ODDITY', `Some of the file's properties cannot be read: ${messageOf(error)}`, { topic: name });
    }
  }
  return { ...withoutUnset(properties) };
}
