/** A stream that is not held in memory. */
export class LongStream {
  readonly length: number;
  /** Each chunk is good until the next is asked for. */
  readonly chunks: () => AsyncIterable<Uint8Array>;

  constructor(length: number, chunks: () => AsyncIterable<Uint8Array>) {
    this.length = length;
    this.chunks = chunks;
  }
}

export type Stream = Buffer | LongStream;

/** A folder of a compound file. */
export interface Storage {
  readonly [name: string]: Storage | Stream;
}

/** A directory entry, [MS-CFB] 2.6. Its links are indexes. */
export interface Entry {
  name: string;
  stream?: Stream;
  red: boolean;
  left: number;
  right: number;
  child: number;
  /** The first sector, or mini sector. */
  start: number;
  size: number;
}

export const ENTRY_BYTES = 128;
const NO_STREAM = -1;
const OBJECT_TYPES = { storage: 1, stream: 2, root: 5 };

function byName(a: string, b: string): number {
  return a.length - b.length || (a.toUpperCase() < b.toUpperCase() ? -1 : 1);
}

/** The root first. The members of each storage form a red-black tree, which Windows searches by name. */
export function listEntries(root: Storage): Entry[] {
  const entries: Entry[] = [];
  function add(name: string, content: Storage | Stream, red: boolean): number {
    const entry: Entry = { name, red, left: NO_STREAM, right: NO_STREAM, child: NO_STREAM, start: 0, size: 0 };
    const index = entries.push(entry) - 1;
    if (Buffer.isBuffer(content) || content instanceof LongStream) {
      Object.assign(entry, { stream: content, size: content.length });
    } else {
      const names = Object.keys(content).sort(byName);
      entry.child = addTree(content, names, Math.floor(Math.log2(names.length + 1)));
    }
    return index;
  }
  /** The full levels of a balanced tree are black, and what hangs below them is red. */
  function addTree(storage: Storage, names: string[], fullLevels: number): number {
    if (names.length === 0) return NO_STREAM;
    const middle = names.length >> 1;
    const index = add(names[middle], storage[names[middle]], fullLevels === 0);
    entries[index].left = addTree(storage, names.slice(0, middle), fullLevels - 1);
    entries[index].right = addTree(storage, names.slice(middle + 1), fullLevels - 1);
    return index;
  }
  add('Root Entry', root, false);
  return entries;
}

/** The entries, and unused ones up to `length` bytes. */
export function encodeDirectory(entries: readonly Entry[], length: number): Buffer {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; at += ENTRY_BYTES) bytes.fill(0xff, at + 0x44, at + 0x50);
  for (const [index, { name, stream, red, left, right, child, start, size }] of entries.entries()) {
    const entry = bytes.subarray(index * ENTRY_BYTES);
    entry.writeUInt16LE(entry.write(name, 'utf16le') + 2, 0x40);
    entry[0x42] = OBJECT_TYPES[index === 0 ? 'root' : stream ? 'stream' : 'storage'];
    entry[0x43] = red ? 0 : 1;
    entry.writeInt32LE(left, 0x44);
    entry.writeInt32LE(right, 0x48);
    entry.writeInt32LE(child, 0x4c);
    entry.writeInt32LE(start, 0x74);
    entry.writeUInt32LE(size, 0x78);
  }
  return bytes;
}
