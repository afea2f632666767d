import type { ByteSink } from '../../core/index.js';
import { ENTRY_BYTES, encodeDirectory, LongStream, listEntries, type Storage, type Stream } from './directory.js';

const SECTOR_BYTES = 512;
const MINI_SECTOR_BYTES = 64;
const MINI_STREAM_CUTOFF = 4096;
const NUMBERS_PER_SECTOR = SECTOR_BYTES / 4;
const HEADER_DIFAT_ENTRIES = 109;
const [FREESECT, ENDOFCHAIN, FATSECT, DIFSECT] = [-1, -2, -3, -4];

/** Hands out runs of neighbouring sectors, so that a table follows from where each run ends. */
class Allocation {
  count = 0;
  readonly #sectorBytes: number;
  readonly #ends = new Set<number>();

  constructor(sectorBytes: number) {
    this.#sectorBytes = sectorBytes;
  }

  /** Gives the first sector. */
  take(bytes: number): number {
    const start = this.count;
    this.count += Math.ceil(bytes / this.#sectorBytes);
    this.#ends.add(this.count);
    return bytes === 0 ? ENDOFCHAIN : start;
  }

  next(sector: number): number {
    if (sector >= this.count) return FREESECT;
    return this.#ends.has(sector + 1) ? ENDOFCHAIN : sector + 1;
  }
}

/** Sectors full of numbers, made as they are written. */
function table(sectors: number, numberAt: (index: number) => number): LongStream {
  return new LongStream(sectors * SECTOR_BYTES, async function* () {
    const sector = Buffer.alloc(SECTOR_BYTES);
    for (let first = 0; first < sectors * NUMBERS_PER_SECTOR; first += NUMBERS_PER_SECTOR) {
      for (let i = 0; i < NUMBERS_PER_SECTOR; i++) sector.writeInt32LE(numberAt(first + i), i * 4);
      yield sector;
    }
  });
}

/** The FAT also lists its own sectors and the DIFAT's. The last number of a DIFAT sector points to the next. */
function tableSizes(dataSectors: number): { fat: number; difat: number } {
  for (let fat = Math.ceil(dataSectors / NUMBERS_PER_SECTOR); ; fat++) {
    const difat = Math.ceil(Math.max(0, fat - HEADER_DIFAT_ENTRIES) / (NUMBERS_PER_SECTOR - 1));
    if (dataSectors + fat + difat <= fat * NUMBERS_PER_SECTOR) return { fat, difat };
  }
}

async function writePadded(stream: Stream, unit: number, sink: ByteSink): Promise<void> {
  for await (const chunk of stream instanceof LongStream ? stream.chunks() : [stream]) await sink.write(chunk);
  await sink.write(Buffer.alloc((unit - (stream.length % unit)) % unit));
}

/**
 * Writes a version 3 compound file ([MS-CFB]) from front to back: the header, the long streams, the mini stream, the
 * mini FAT, the directory, the FAT and the DIFAT. The `cfb` package would build it in one buffer.
 */
export async function writeCompoundFile(root: Storage, sink: ByteSink): Promise<void> {
  const entries = listEntries(root);
  const [sectors, miniSectors] = [new Allocation(SECTOR_BYTES), new Allocation(MINI_SECTOR_BYTES)];
  const long: Stream[] = [];
  const short: Stream[] = [];
  for (const entry of entries) {
    if (!entry.stream) continue;
    const isShort = entry.size < MINI_STREAM_CUTOFF;
    entry.start = (isShort ? miniSectors : sectors).take(entry.size);
    (isShort ? short : long).push(entry.stream);
  }
  const miniBytes = miniSectors.count * MINI_SECTOR_BYTES;
  Object.assign(entries[0], { start: sectors.take(miniBytes), size: miniBytes });
  const miniFat = table(Math.ceil(miniSectors.count / NUMBERS_PER_SECTOR), (sector) => miniSectors.next(sector));
  const miniFatStart = sectors.take(miniFat.length);
  const directory = encodeDirectory(entries, Math.ceil((entries.length * ENTRY_BYTES) / SECTOR_BYTES) * SECTOR_BYTES);
  const directoryStart = sectors.take(directory.length);

  const sizes = tableSizes(sectors.count);
  const fatStart = sectors.count;
  const difatStart = fatStart + sizes.fat;
  const end = difatStart + sizes.difat;
  const fatSector = (index: number): number => (index < sizes.fat ? fatStart + index : FREESECT);
  const fat = table(sizes.fat, (sector) => {
    if (sector < fatStart || sector >= end) return sectors.next(sector);
    return sector < difatStart ? FATSECT : DIFSECT;
  });
  const difat = table(sizes.difat, (index) => {
    const sector = Math.floor(index / NUMBERS_PER_SECTOR);
    if ((index + 1) % NUMBERS_PER_SECTOR > 0) return fatSector(HEADER_DIFAT_ENTRIES + index - sector);
    return sector + 1 < sizes.difat ? difatStart + sector + 1 : ENDOFCHAIN;
  });

  const header = Buffer.alloc(SECTOR_BYTES);
  header.write('d0cf11e0a1b11ae1', 'hex');
  // Minor Version, Major Version, Byte Order, Sector Shift and Mini Sector Shift
  for (const [i, value] of [0x3e, 3, 0xfffe, 9, 6].entries()) header.writeUInt16LE(value, 0x18 + i * 2);
  header.writeInt32LE(sizes.fat, 0x2c);
  header.writeInt32LE(directoryStart, 0x30);
  header.writeInt32LE(MINI_STREAM_CUTOFF, 0x38);
  header.writeInt32LE(miniFatStart, 0x3c);
  header.writeInt32LE(miniFat.length / SECTOR_BYTES, 0x40);
  header.writeInt32LE(sizes.difat > 0 ? difatStart : ENDOFCHAIN, 0x44);
  header.writeInt32LE(sizes.difat, 0x48);
  for (let i = 0; i < HEADER_DIFAT_ENTRIES; i++) header.writeInt32LE(fatSector(i), 0x4c + i * 4);

  for (const stream of [header, ...long]) await writePadded(stream, SECTOR_BYTES, sink);
  for (const stream of short) await writePadded(stream, MINI_SECTOR_BYTES, sink);
  await sink.write(Buffer.alloc((SECTOR_BYTES - (miniBytes % SECTOR_BYTES)) % SECTOR_BYTES));
  for (const stream of [miniFat, directory, fat, difat]) await writePadded(stream, SECTOR_BYTES, sink);
}
