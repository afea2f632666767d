import { parentPort } from 'node:worker_threads';
import { RowDeflater } from './row-deflater.js';

/** A block on its way to the worker, and the answer, which gives the block's memory back. */
export interface Parcel {
  input: ArrayBuffer;
  length: number;
  output?: ArrayBuffer;
}

const deflater = new RowDeflater();
parentPort?.on('message', ({ input, length }: Parcel) => {
  const output = deflater.deflate(new Uint8Array(input, 0, length)).buffer;
  parentPort?.postMessage({ input, length, output } satisfies Parcel, [input, output]);
});
parentPort?.postMessage('ready');
