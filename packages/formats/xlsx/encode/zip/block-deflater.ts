import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { constants, createDeflateRaw, deflateRawSync, type ZlibOptions } from 'node:zlib';
import { ByteBuffer, releaseBuffer } from '../../../../core/index.js';
import { deflateRows, deflateRowsHere } from './rows/index.js';

const BLOCK_BYTES = 512 * 1024;
/** One of the thread pool's four threads stays free for files and name look-ups. */
const MOST_AT_ONCE = 3;
/** A trip to the thread pool takes longer than deflating this much. */
const SMALL_BYTES = 16 * 1024;
/**
 * In each round of blocks, one gives the sample for a trial, and the result holds from a later one on. Nobody has to
 * wait for it then, and a short stream is over before a worker would have started.
 */
const ROUND = { blocks: 32, trial: 15, result: 31 };
const TRIAL_BYTES = 64 * 1024;

/** What `zlib.deflateRaw` gives, but without leaving its larger working buffer to the collector. */
async function deflate(input: Buffer, options: ZlibOptions): Promise<Buffer> {
  const chunks: Buffer[] = [];
  const stream = createDeflateRaw(options).on('data', (chunk: Buffer) => chunks.push(chunk));
  await once(stream.end(input), 'end');
  const output = Buffer.concat(chunks);
  for (const chunk of chunks) releaseBuffer(chunk);
  return output;
}

interface Pending {
  input: ByteBuffer;
  output: Promise<Buffer>;
  done: boolean;
}

/**
 * Makes deflate streams from blocks that the thread pool compresses side by side, as pigz does: each block but a
 * stream's last ends on a byte border and is not marked final, so they can be joined. Blocks have a fixed size, which
 * makes the result the same however the input arrives. A long stream's blocks go to `deflateRows` instead, for as long
 * as that makes a sample smaller than zlib does.
 */
export class BlockDeflater {
  readonly #level: number;
  readonly #emit: (deflated: Buffer, last: boolean) => Promise<void>;
  readonly #blockBytes: number;
  readonly #pending: Pending[] = [];
  readonly #spare: ByteBuffer[] = [];
  #filling = new ByteBuffer();
  /** Of this stream so far. */
  #blocks = 0;
  #trial: Promise<boolean> | undefined;
  #asRows = false;

  constructor(level: number, emit: (deflated: Buffer, last: boolean) => Promise<void>, blockBytes = BLOCK_BYTES) {
    this.#level = level;
    this.#emit = emit;
    this.#blockBytes = blockBytes;
  }

  async write(chunk: Uint8Array): Promise<void> {
    for (let start = 0; start < chunk.length; ) {
      if (this.#filling.length === this.#blockBytes) await this.#nextBlock();
      const end = Math.min(chunk.length, start + this.#blockBytes - this.#filling.length);
      this.#filling.copy(chunk, start, end);
      start = end;
    }
  }

  /** Ends the stream. The next write starts another. */
  async end(): Promise<void> {
    const input = this.#filling;
    const small = input.length <= SMALL_BYTES;
    const output = small
      ? deflateRawSync(input.view(), { level: this.#level })
      : this.#deflate(input, constants.Z_FINISH);
    const last = { input, output: Promise.resolve(output), done: small };
    this.#pending.push(last);
    while (this.#pending.length > 0) await this.#emitOldest(this.#pending[0] === last);
    this.#filling = this.#spare.pop() ?? input;
    this.#blocks = 0;
    this.#asRows = false;
  }

  /** Waits for the thread pool, and drops what it made. */
  async discard(): Promise<void> {
    await Promise.allSettled([this.#trial, ...this.#pending.map(({ output }) => output)]);
  }

  #deflate(input: ByteBuffer, finishFlush: number): Promise<Buffer> {
    // An output buffer that is large enough saves a return to the event loop in the middle of the block.
    const chunkSize = Math.max(constants.Z_MIN_CHUNK, input.length >> 1);
    const output = deflate(input.view(), { level: this.#level, finishFlush, chunkSize });
    // A failure surfaces when the block's turn comes.
    output.catch(() => {});
    return output;
  }

  async #nextBlock(): Promise<void> {
    // The turn keeps the process responsive, and lets finished blocks report.
    await setImmediate();
    while (this.#pending.length >= MOST_AT_ONCE || this.#pending[0]?.done) await this.#emitOldest(false);
    const input = this.#filling;
    const turn = this.#blocks++ % ROUND.blocks;
    if (turn === ROUND.trial) this.#trial = this.#suitsRows(input.view().subarray(0, TRIAL_BYTES));
    if (turn === ROUND.result) this.#asRows = (await this.#trial) === true;
    const output = this.#asRows ? deflateRows(input) : this.#deflate(input, constants.Z_SYNC_FLUSH);
    const block = { input, output, done: false };
    const markDone = (): void => {
      block.done = true;
    };
    block.output.then(markDone, markDone);
    this.#pending.push(block);
    this.#filling = this.#spare.pop() ?? new ByteBuffer(this.#blockBytes);
  }

  async #suitsRows(bytes: Buffer): Promise<boolean> {
    if (this.#level === 0) return false;
    const sample = new ByteBuffer(bytes.length);
    sample.copy(bytes);
    try {
      const { length } = await this.#deflate(sample, constants.Z_SYNC_FLUSH);
      return deflateRowsHere(sample).length <= length;
    } catch {
      // The stream may end before anybody asks, and zlib can still do the work.
      return false;
    } finally {
      releaseBuffer(sample.bytes);
    }
  }

  async #emitOldest(last: boolean): Promise<void> {
    const { input, output } = this.#pending[0];
    const deflated = await output;
    this.#pending.shift();
    input.length = 0;
    this.#spare.push(input);
    await this.#emit(deflated, last);
    releaseBuffer(deflated);
  }
}
