import { type ByteSource, damagedFile, truncatedFile } from '../../../sheet/index.js';

const HEADER_BYTES = 512;
const ENTRY_BYTES = 128;
const MINI_SECTOR_BYTES = 64;
const MINI_STREAM_CUTOFF = 4096;
const STREAM = 2;

function sectorNumbers(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 2 }, (_, i) => bytes.readInt32LE(i * 4));
}

/** The special sector numbers, the end of a chain among them, are all negative. */
function chainOf(table: readonly number[], first: number, most = Infinity): number[] {
  const chain: number[] = [];
  for (let sector = first; sector >= 0 && chain.length < most; sector = table[sector] ?? -1) {
    if (chain.push(sector) > table.length) throw damagedFile('a chain of its sectors runs in a circle');
  }
  return chain;
}

/** Sectors of `source` as one run of bytes. Sector 0 starts at `origin`. */
function joined(
  source: ByteSource,
  origin: number,
  sectorBytes: number,
  chain: readonly number[],
  size = Infinity,
): ByteSource {
  const total = Math.min(size, chain.length * sectorBytes);
  return {
    size: total,
    async read(position, length) {
      const end = Math.min(total, position + length);
      const pieces: Buffer[] = [];
      for (let at = position; at < end; ) {
        const first = Math.floor(at / sectorBytes);
        let last = first;
        while ((last + 1) * sectorBytes < end && chain[last + 1] === chain[last] + 1) last++;
        const count = Math.min(end, (last + 1) * sectorBytes) - at;
        const piece = await source.read(origin + chain[first] * sectorBytes + (at % sectorBytes), count);
        if (piece.length < count) throw truncatedFile('a sector lies past its end');
        pieces.push(piece);
        at += count;
      }
      return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    },
  };
}

/**
 * The streams at the top of a compound file ([MS-CFB]), by their names in small letters. The `cfb` package would hold
 * the whole file in memory twice, and follows a circular chain or directory for ever.
 */
export async function openCompoundFile(source: ByteSource): Promise<Map<string, () => Promise<ByteSource>>> {
  const header = await source.read(0, HEADER_BYTES);
  if (header.length < HEADER_BYTES) throw truncatedFile('it ends inside its header');
  const sectorBytes = 2 ** header.readUInt16LE(0x1e);
  if (sectorBytes !== 512 && sectorBytes !== 4096) throw damagedFile('its sector size is neither 512 nor 4096');
  const sectorCount = Math.ceil(source.size / sectorBytes);
  // Some writers do not pad the last sector.
  const padded: ByteSource = {
    size: sectorCount * sectorBytes,
    read: async (position, length) =>
      Buffer.concat([await source.read(position, length)], Math.max(0, Math.min(length, padded.size - position))),
  };
  const readSectors = (chain: readonly number[]): Promise<Buffer> =>
    joined(padded, sectorBytes, sectorBytes, chain).read(0, Infinity);

  const tableSectors = sectorNumbers(header.subarray(0x4c));
  const tableCount = Math.min(header.readUInt32LE(0x2c), sectorCount);
  for (let next = header.readInt32LE(0x44); next >= 0 && tableSectors.length < tableCount; ) {
    tableSectors.push(...sectorNumbers(await readSectors([next])));
    next = tableSectors.pop() as number;
  }
  const table = sectorNumbers(await readSectors(tableSectors.slice(0, tableCount).filter((sector) => sector >= 0)));
  const directory = await readSectors(chainOf(table, header.readInt32LE(0x30)));
  if (directory.length === 0) throw damagedFile('it has no directory');
  const entryAt = (index: number): Buffer => directory.subarray(index * ENTRY_BYTES, (index + 1) * ENTRY_BYTES);

  const open = async (entry: Buffer): Promise<ByteSource> => {
    const [first, size] = [entry.readInt32LE(0x74), entry.readUInt32LE(0x78)];
    if (size >= MINI_STREAM_CUTOFF) {
      return joined(source, sectorBytes, sectorBytes, chainOf(table, first, Math.ceil(size / sectorBytes)), size);
    }
    const container = joined(source, sectorBytes, sectorBytes, chainOf(table, directory.readInt32LE(0x74)));
    const miniTable = sectorNumbers(await readSectors(chainOf(table, header.readInt32LE(0x3c))));
    return joined(
      container,
      0,
      MINI_SECTOR_BYTES,
      chainOf(miniTable, first, Math.ceil(size / MINI_SECTOR_BYTES)),
      size,
    );
  };

  const streams = new Map<string, () => Promise<ByteSource>>();
  // A set that grows while it is walked visits each of the root's children once, even if their links form a circle.
  const siblings = new Set([directory.readInt32LE(0x4c)]);
  for (const index of siblings) {
    const entry = entryAt(index);
    if (index <= 0 || entry.length < ENTRY_BYTES) continue;
    siblings.add(entry.readInt32LE(0x44)).add(entry.readInt32LE(0x48));
    const [name] = entry.toString('utf16le', 0, 64).split('\0');
    if (entry[0x42] === STREAM) streams.set(name.toLowerCase(), () => open(entry));
  }
  return streams;
}
