import { messageOf } from '../../../core/index.js';
import type { ByteSource, DecodeContext, DocumentProperties } from '../../../sheet/index.js';
import { withoutUnset } from '../../shared/index.js';
import { codePageDecoder } from './code-pages.js';

const [VT_LPSTR, VT_LPWSTR, VT_FILETIME] = [0x1e, 0x1f, 0x40];
const CODE_PAGE_ID = 1;
/** From 1601, where a FILETIME starts, to 1970. */
const FILETIME_EPOCH_MS = 11_644_473_600_000;

/** The first set of a property stream ([MS-OLEPS] 2.21), as a look-up by id. */
async function readPropertySet(stream: Buffer): Promise<(id: number) => string | Date | undefined> {
  const set = stream.subarray(stream.readUInt32LE(44));
  const values = new Map<number, Buffer>();
  for (let i = 0; i < set.readUInt32LE(4); i++)
    values.set(set.readUInt32LE(8 + i * 8), set.subarray(set.readUInt32LE(12 + i * 8)));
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

const IDS = {
  '\x05summaryinformation': { title: 2, subject: 3, author: 4, keywords: 5, comments: 6, created: 12 },
  '\x05documentsummaryinformation': { category: 2, manager: 14, company: 15, status: 27 },
};

/** The cells do not depend on these streams, so a damaged one is skipped. */
export async function readSummary(
  streams: ReadonlyMap<string, () => Promise<ByteSource>>,
  { limits, warnings }: DecodeContext,
): Promise<DocumentProperties> {
  const properties: Record<string, string | Date | undefined> = {};
  for (const [name, ids] of Object.entries(IDS)) {
    try {
      const stream = await streams.get(name)?.();
      if (!stream?.size) continue;
      const lookUp = await readPropertySet(await stream.read(0, limits.partBytes));
      for (const [key, id] of Object.entries(ids)) {
        const value = lookUp(id);
        if (value instanceof Date === (key === 'created')) properties[key] = value;
      }
    } catch (error) {
      warnings.add('FILE_ODDITY', `Some of the file's properties cannot be read: ${messageOf(error)}`, { topic: name });
    }
  }
  return { ...withoutUnset(properties) };
}
