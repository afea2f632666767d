import type { StoredEntry } from './archive.js';

// The records and their fields are those of PKWARE's APPNOTE.TXT, 4.3.

/** One more would mean Zip64, which Excel does not always accept. */
export const MAX_ZIP_BYTES = 0xffff_fffe;
export const MAX_ZIP_ENTRIES = 0xfffe;

const VERSION_WITH_DEFLATE = 20;
const HAS_DATA_DESCRIPTOR = 1 << 3;
const NAME_IS_UTF8 = 1 << 11;
const DEFLATE = 8;
/** 1980-01-01, for every entry, so that equal data gives equal bytes. */
const DOS_DATE = (1 << 5) | 1;

export interface ZipEntry extends StoredEntry {
  /** Whether the checksum and the sizes follow the data, as they were not known before it. */
  streamed: boolean;
  /** Of its local header. */
  offset: number;
}

function record(...fields: (readonly [bytes: 2 | 4, value: number])[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [width]) => sum + width, 0));
  fields.reduce((at, [width, value]) => bytes.writeUIntLE(value, at, width), 0);
  return bytes;
}

const sizes = ({ crc32, compressedSize, size }: StoredEntry): Buffer =>
  record([4, crc32], [4, compressedSize], [4, size]);

/** What the local and the central header have in common. */
function description(entry: ZipEntry, withSizes: boolean): Buffer[] {
  const nameLength = Buffer.byteLength(entry.name);
  const flags = (entry.streamed ? HAS_DATA_DESCRIPTOR : 0) | (nameLength === entry.name.length ? 0 : NAME_IS_UTF8);
  const [dosTime, extraFieldLength] = [0, 0];
  return [
    record([2, VERSION_WITH_DEFLATE], [2, flags], [2, entry.deflated ? DEFLATE : 0], [2, dosTime], [2, DOS_DATE]),
    withSizes ? sizes(entry) : Buffer.alloc(12),
    record([2, nameLength], [2, extraFieldLength]),
  ];
}

export function localFileHeader(entry: ZipEntry): Buffer {
  return Buffer.concat([record([4, 0x04034b50]), ...description(entry, !entry.streamed), Buffer.from(entry.name)]);
}

export function dataDescriptor(entry: ZipEntry): Buffer {
  return Buffer.concat([record([4, 0x08074b50]), sizes(entry)]);
}

export function centralDirectoryHeader(entry: ZipEntry): Buffer {
  const [commentLength, disk, internalAttributes, externalAttributes] = [0, 0, 0, 0];
  return Buffer.concat([
    record([4, 0x02014b50], [2, VERSION_WITH_DEFLATE]),
    ...description(entry, true),
    record([2, commentLength], [2, disk], [2, internalAttributes], [4, externalAttributes], [4, entry.offset]),
    Buffer.from(entry.name),
  ]);
}

export function endOfCentralDirectory(entries: number, size: number, offset: number): Buffer {
  const [disk, commentLength] = [0, 0];
  return record(
    [4, 0x06054b50],
    [2, disk],
    [2, disk],
    [2, entries],
    [2, entries],
    [4, size],
    [4, offset],
    [2, commentLength],
  );
}
