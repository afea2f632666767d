import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { describeValue, isArrayBuffer, isPromise, isUrl, RowcastError } from '../../core/index.js';

/** A path or file URL, bytes, a `Blob` or `File`, or a Node or web stream. */
export type ReadInput = string | URL | Uint8Array | ArrayBuffer | Blob | AsyncIterable<Uint8Array>;

function isInput(input: unknown): boolean {
  if (typeof input === 'string') return true;
  if (isUrl(input)) return input.protocol === 'file:';
  if (typeof input !== 'object' || input === null) return false;
  return ArrayBuffer.isView(input) || isArrayBuffer(input) || input instanceof Blob || Symbol.asyncIterator in input;
}

export function nameOf(input: ReadInput): string | undefined {
  if (typeof input === 'string') return input;
  if (isUrl(input)) return fileURLToPath(input);
  const { path, name } = input as { path?: unknown; name?: unknown };
  // A web framework's request has a path too, which is no file's.
  const own = input instanceof Blob ? name : 'bytesRead' in input ? path : undefined;
  return typeof own === 'string' ? own : undefined;
}

/** Takes charge of one input or several. Until a stream's turn comes, its failure must not crash the process. */
export function listInputs(input: ReadInput | readonly ReadInput[]): readonly ReadInput[] {
  const inputs: readonly ReadInput[] = Array.isArray(input) ? input : [input];
  for (const each of inputs) if (each instanceof Readable) each.on('error', () => {});
  return inputs;
}

export function checkInput(input: unknown): void {
  if (isInput(input)) return;
  const what = isUrl(input) ? `a URL of ${input.protocol}` : isPromise(input) ? 'a promise' : describeValue(input);
  throw new RowcastError(
    'INVALID_SOURCE',
    `Cannot read ${what}. Give a path, a file URL, a buffer, a Blob or a stream.`,
  );
}

/** Closes the streams that were not read to their end. */
export function releaseInputs(inputs: readonly ReadInput[]): void {
  for (const input of inputs) {
    if (input instanceof Readable && !input.readableEnded) input.destroy();
    else if (input instanceof ReadableStream && !input.locked) input.cancel().catch(() => {});
  }
}
