import type { LinkModel } from '../../../sheet/index.js';
import type { RecordReader } from './record-reader.js';

const [HAS_MONIKER, HAS_LOCATION, HAS_DISPLAY_NAME, HAS_FRAME_NAME, MONIKER_AS_STRING] = [
  0x01, 0x08, 0x10, 0x80, 0x100,
];
/** The first field of each moniker's CLSID. */
const [URL_MONIKER, FILE_MONIKER] = [0x79eac9e0, 0x00000303];

export function untilNull(bytes: Buffer, encoding: BufferEncoding = 'utf16le'): string {
  return bytes.toString(encoding).split('\0')[0];
}

function readMoniker(reader: RecordReader): string {
  const kind = reader.bytes(16).readUInt32LE(0);
  if (kind === URL_MONIKER) return untilNull(reader.bytes(reader.u32()));
  if (kind !== FILE_MONIKER) throw new RangeError('The link is neither to a URL nor to a file.');
  const parents = '..\\'.repeat(reader.u16());
  const ansiPath = untilNull(reader.bytes(reader.u32()), 'latin1');
  reader.bytes(24);
  const unicodeBytes = reader.u32();
  return parents + (unicodeBytes === 0 ? ansiPath : untilNull(reader.bytes(unicodeBytes).subarray(6)));
}

/** What follows the range in an HLink record: [MS-OSHARED] 2.3.7.1. */
export function readHyperlink(reader: RecordReader): Pick<LinkModel, 'target' | 'location'> {
  const flags = reader.bytes(24).readUInt32LE(20);
  const text = (): string => untilNull(reader.bytes(reader.u32() * 2));
  if (flags & HAS_DISPLAY_NAME) text();
  if (flags & HAS_FRAME_NAME) text();
  const target = flags & HAS_MONIKER ? (flags & MONIKER_AS_STRING ? text() : readMoniker(reader)) : undefined;
  return { target, location: flags & HAS_LOCATION ? text() : undefined };
}
