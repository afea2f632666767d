import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { type ByteBuffer, messageOf, RowcastError } from '../../../../../core/index.js';
import { RowDeflater } from './row-deflater.js';
import type { Parcel } from './worker.js';
import { WORKER_SOURCE } from './worker-source.js';

/** A worker holds about 15 MB, so it ends when it has had nothing to do for this long. The next sheet's rows are usually read sooner. */
const IDLE_MS = 5000;
/** It makes almost no garbage. */
const LIMITS = { maxYoungGenerationSizeMb: 1 };

/** A worker that answers in the order in which it is asked, and keeps the process alive only while it owes an answer. */
class DeflateThread {
  readonly #worker: Worker;
  readonly #waiting: { resolve(answer: Parcel): void; reject(error: Error): void }[] = [];
  #idle: NodeJS.Timeout | undefined;

  constructor(worker: Worker, onEnd: () => void) {
    this.#worker = worker;
    let ended = false;
    const end = (cause?: unknown): void => {
      if (ended) return;
      ended = true;
      onEnd();
      void worker.terminate();
      const message = `The thread that compresses the file stopped: ${messageOf(cause)}`;
      for (const { reject } of this.#waiting.splice(0)) reject(new RowcastError('INTERNAL', message, { cause }));
    };
    worker.on('error', end).on('exit', (code) => end(`exit code ${code}`));
    worker.on('message', (answer: Parcel) => {
      this.#waiting.shift()?.resolve(answer);
      if (this.#waiting.length > 0) return;
      worker.unref();
      this.#idle = setTimeout(end, IDLE_MS).unref();
    });
  }

  async deflate(block: ByteBuffer): Promise<Buffer> {
    const parcel = { input: block.bytes.buffer as ArrayBuffer, length: block.length };
    this.#worker.postMessage(parcel satisfies Parcel, [parcel.input]);
    clearTimeout(this.#idle);
    this.#worker.ref();
    const { input, output } = await new Promise<Parcel>((resolve, reject) => this.#waiting.push({ resolve, reject }));
    block.bytes = Buffer.from(input);
    return Buffer.from(output as ArrayBuffer);
  }
}

/** All of a process's exports share one worker, which keeps pace with the one thread that makes their rows. */
let thread: Promise<DeflateThread | undefined> | undefined;
let deflater: RowDeflater | undefined;

async function startThread(): Promise<DeflateThread | undefined> {
  if (WORKER_SOURCE === '' || availableParallelism() < 2) return undefined;
  try {
    const { Worker } = await import('node:worker_threads');
    // It needs none of the application's preloaded modules, nor its output streams.
    const worker = new Worker(WORKER_SOURCE, {
      eval: true,
      execArgv: [],
      env: {},
      stdout: true,
      stderr: true,
      resourceLimits: LIMITS,
    });
    await once(worker, 'message');
    return new DeflateThread(worker, () => {
      thread = undefined;
    });
  } catch {
    // Node's permission model may forbid workers, or the system may have no thread left.
    return undefined;
  }
}

/**
 * What `RowDeflater` makes of a block: in a worker if there can be one, and else here, with the same result. The block
 * is not to be touched until this settles.
 */
export async function deflateRows(block: ByteBuffer): Promise<Buffer> {
  thread ??= startThread();
  const aside = await thread;
  return aside ? aside.deflate(block) : deflateRowsHere(block);
}

/** For a sample, which is not worth starting a worker for. */
export function deflateRowsHere(block: ByteBuffer): Buffer {
  deflater ??= new RowDeflater();
  return Buffer.from(deflater.deflate(block.view()).buffer);
}
