import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { messageOf, optionName, RowcastError, releaseBuffer, type Scratch } from '../core/index.js';
import { BLOCK_BYTES, BufferedSink } from './buffered-sink.js';
import { Cancellation } from './cancellation.js';
import { ignore, isDiskFull, temporaryPath, writeAll } from './files.js';
import type { FileOptions } from './options.js';

const PAGE_BYTES = 64 * 1024;
/** 2 MB, for all of a job's scratches together. */
const MEMORY_PAGES = 32;

/** The memory and the temporary folder that one job's scratches share. */
export class ScratchSpace {
  readonly cancellation: Cancellation;
  readonly live = new Set<Scratch>();
  pagesInUse = 0;
  diskBytes = 0;
  readonly #folder: string;
  readonly #maxDiskBytes: number;
  /** The end of a remedy. An encrypted file needs the disk whatever the look-ahead. */
  readonly #otherwise: string;
  #writable: Promise<boolean> | undefined;

  constructor(options: FileOptions, cancellation: Cancellation) {
    this.cancellation = cancellation;
    this.#folder = options.tempDir ?? tmpdir();
    this.#maxDiskBytes = options.maxTempBytes ?? Infinity;
    this.#otherwise =
      options.password === undefined
        ? `, or set ${optionName('lookahead')} to a number of rows, which needs no disk.`
        : ', as an encrypted file waits there until it is complete.';
  }

  create(): Scratch {
    const scratch = new SpillingScratch(this);
    this.live.add(scratch);
    return scratch;
  }

  hasFolder(): Promise<boolean> {
    this.#writable ??= this.openFile()
      .then((handle) => handle.close())
      .then(
        () => true,
        () => false,
      );
    return this.#writable;
  }

  /** The file has no name by the time it holds data, so nobody else can open it and no crash can leave it behind. */
  async openFile(): Promise<FileHandle> {
    const path = temporaryPath(this.#folder);
    const handle = await open(path, 'wx+', 0o600);
    try {
      await unlink(path);
    } catch (error) {
      await handle.close();
      throw error;
    }
    return handle;
  }

  claimDisk(bytes: number): void {
    if (this.diskBytes + bytes > this.#maxDiskBytes) {
      throw new RowcastError(
        'LIMIT_EXCEEDED',
        `The export needs more temporary space than the ${this.#maxDiskBytes} bytes of ${optionName('maxTempBytes')}. ` +
          `Raise it or export less${this.#otherwise}`,
      );
    }
    this.diskBytes += bytes;
  }

  readonly explain = (cause: unknown): never => {
    if (cause instanceof RowcastError) throw cause;
    const remedy = `Set ${optionName('tempDir')} to a folder with room${this.#otherwise}`;
    throw isDiskFull(cause)
      ? new RowcastError('DISK_FULL', `The disk of the temporary folder ${this.#folder} is full. ${remedy}`, { cause })
      : new RowcastError('SPOOL_FAILED', `Cannot use a temporary file (${messageOf(cause)}). ${remedy}`, { cause });
  };

  async close(): Promise<void> {
    await Promise.all([this.#writable, ...Array.from(this.live, (scratch) => scratch.close())]);
  }
}

/** A scratch outside any job. The caller closes it. */
export function createScratch(options: Pick<FileOptions, 'tempDir' | 'maxTempBytes'> = {}): Scratch {
  return new ScratchSpace(options, new Cancellation()).create();
}

/** The first bytes stay in pages of memory, and the rest go to a file. */
class SpillingScratch implements Scratch {
  size = 0;
  readonly #space: ScratchSpace;
  readonly #pages: Buffer[] = [];
  #spill: { file: Promise<FileHandle>; sink: BufferedSink; claimed: number; written: number } | undefined;

  constructor(space: ScratchSpace) {
    this.#space = space;
  }

  async append(chunk: Uint8Array): Promise<void> {
    this.#checkOpen();
    const rest = this.#spill ? chunk : chunk.subarray(this.#fillPages(chunk));
    if (rest.length === 0) return;
    this.#space.claimDisk(rest.length);
    const write = async (block: Uint8Array): Promise<void> => {
      await spill.file.then((handle) => writeAll(handle, block)).catch(this.#space.explain);
      spill.written += block.length;
    };
    this.#spill ??= {
      file: this.#space.openFile(),
      sink: new BufferedSink({ write }, BLOCK_BYTES, this.#space.cancellation),
      claimed: 0,
      written: 0,
    };
    const spill = this.#spill;
    spill.claimed += rest.length;
    await spill.file.catch(this.#space.explain);
    await spill.sink.write(rest);
    this.size += rest.length;
  }

  /** Gives how many bytes fitted. */
  #fillPages(chunk: Uint8Array): number {
    let taken = 0;
    while (taken < chunk.length) {
      const offset = this.size % PAGE_BYTES;
      if (offset === 0) {
        // Every scratch gets one page, so that many small ones do not need a file each.
        if (this.size > 0 && this.#space.pagesInUse >= MEMORY_PAGES) break;
        this.#space.pagesInUse++;
        this.#pages.push(Buffer.allocUnsafeSlow(PAGE_BYTES));
      }
      const part = chunk.subarray(taken, taken + PAGE_BYTES - offset);
      this.#pages[this.#pages.length - 1].set(part, offset);
      taken += part.length;
      this.size += part.length;
    }
    return taken;
  }

  async read(target: Uint8Array, position: number): Promise<void> {
    this.#checkOpen();
    const end = position + target.length;
    if (end > this.size) throw new RowcastError('INTERNAL', `A scratch of ${this.size} bytes was read up to ${end}.`);
    const inMemory = this.#pages.length * PAGE_BYTES;
    let at = position;
    while (at < Math.min(end, inMemory)) {
      at += this.#pages[Math.floor(at / PAGE_BYTES)].copy(target, at - position, at % PAGE_BYTES);
    }
    if (at === end || !this.#spill) return;
    const { file, sink, written } = this.#spill;
    if (end - inMemory > written) await sink.flush();
    const handle = await file;
    while (at < end) {
      const { bytesRead } = await handle
        .read(target, at - position, end - at, at - inMemory)
        .catch(this.#space.explain);
      if (bytesRead === 0) this.#space.explain(new Error('it ended early'));
      at += bytesRead;
    }
  }

  #checkOpen(): void {
    this.#space.cancellation.signal.throwIfAborted();
    if (!this.#space.live.has(this)) throw new RowcastError('INTERNAL', 'A scratch was used after it was closed.');
  }

  async close(): Promise<void> {
    if (!this.#space.live.delete(this)) return;
    this.#space.pagesInUse -= this.#pages.length;
    const pages = this.#pages.splice(0);
    if (!this.#spill) return;
    for (const page of pages) releaseBuffer(page);
    this.#space.diskBytes -= this.#spill.claimed;
    // A write that is still under way would fail the job if its file were closed.
    const { sink } = this.#spill;
    await sink.flush().then(() => sink.release(), ignore);
    await this.#spill.file.then((handle) => handle.close()).catch(ignore);
  }
}
