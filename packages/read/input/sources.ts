import { open } from 'node:fs/promises';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import type { ReadableStream as WebStream } from 'node:stream/web';
import { setImmediate } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { isArrayBuffer, isBytes, isError, isUrl, messageOf, RowcastError, toRowcastError } from '../../core/index.js';
import { createScratch } from '../../output/index.js';
import {
  type ByteSource,
  bufferSource,
  checkLimit,
  chunksOf,
  type DecodeLimits,
  damagedFile,
  truncatedFile,
} from '../../sheet/index.js';
import type { ReadInput } from './input.js';

export interface SourceContext {
  limits: DecodeLimits;
  tempDir?: string;
  signal?: AbortSignal;
  /** Takes what has to be done when the file is closed. */
  defer(cleanUp: () => Promise<void>): void;
}

/** Reads of this size are the bulk of a file. Between them, other work gets a turn. */
const LARGE_READ = 16 * 1024;

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const timedOut = isError(signal.reason) && signal.reason.name === 'TimeoutError';
  throw toRowcastError(signal.reason, timedOut ? 'TIMEOUT' : 'ABORTED', 'Reading was cancelled');
}

/** Every format needs to go back in its file, so a stream is kept: in memory first, then in a temporary file. */
async function spool(stream: Readable, context: SourceContext): Promise<ByteSource> {
  const scratch = createScratch({ tempDir: context.tempDir });
  context.defer(() => scratch.close());
  for await (const chunk of context.signal ? addAbortSignal(context.signal, stream) : stream) {
    const bytes: unknown = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    if (!isBytes(bytes))
      throw new RowcastError('INVALID_SOURCE', 'The stream is in object mode. Pass a stream of bytes.');
    checkLimit(context.limits, 'unpackedBytes', scratch.size + bytes.length, 'The file has too many bytes');
    await scratch.append(bytes);
  }
  return {
    size: scratch.size,
    async read(position, length) {
      const target = Buffer.allocUnsafe(Math.max(0, Math.min(length, scratch.size - position)));
      if (target.length > 0) await scratch.read(target, position);
      return target;
    },
  };
}

async function openPath(path: string | URL, context: SourceContext): Promise<ByteSource> {
  const handle = await open(path);
  context.defer(() => handle.close());
  const stats = await handle.stat();
  if (!stats.isFile()) return spool(handle.createReadStream(), context);
  return {
    size: stats.size,
    async read(position, length) {
      const target = Buffer.allocUnsafe(Math.max(0, Math.min(length, stats.size - position)));
      for (let filled = 0; filled < target.length; ) {
        const { bytesRead } = await handle.read(target, filled, target.length - filled, position + filled);
        if (bytesRead === 0) throw truncatedFile('it shrank while it was being read');
        filled += bytesRead;
      }
      return target;
    },
  };
}

async function openStored(input: ReadInput, context: SourceContext): Promise<ByteSource> {
  if (typeof input === 'string' || isUrl(input)) return openPath(input, context);
  if (ArrayBuffer.isView(input)) return bufferSource(input);
  if (isArrayBuffer(input)) return bufferSource(new Uint8Array(input));
  if (input instanceof Readable) return spool(input, context);
  const stream = input instanceof Blob ? input.stream() : input;
  return spool(
    stream instanceof ReadableStream ? Readable.fromWeb(stream as WebStream) : Readable.from(stream),
    context,
  );
}

async function gunzip(source: ByteSource, context: SourceContext): Promise<ByteSource> {
  try {
    return await spool(
      pipeline(Readable.from(chunksOf(source)), createGunzip(), () => {}),
      context,
    );
  } catch (cause) {
    const { code } = cause as { code?: string };
    if (code === 'Z_BUF_ERROR') throw truncatedFile('its gzip data ends early');
    throw code?.startsWith('Z_')
      ? damagedFile(`its gzip data cannot be unpacked (${messageOf(cause)})`, { cause })
      : cause;
  }
}

/** An input's bytes, unpacked if they are gzipped. Reading them heeds the signal, and fails once the file is closed. */
export async function openSource(input: ReadInput, context: SourceContext): Promise<ByteSource> {
  const explain = (cause: unknown): never => {
    throwIfAborted(context.signal);
    throw toRowcastError(cause, 'READ_FAILED', 'Cannot read the file');
  };
  throwIfAborted(context.signal);
  let source = await openStored(input, context).catch(explain);
  if ((await source.read(0, 3).catch(explain)).toString('hex') === '1f8b08')
    source = await gunzip(source, context).catch(explain);
  let closed = false;
  context.defer(async () => {
    closed = true;
  });
  return {
    size: source.size,
    async read(position, length) {
      if (length >= LARGE_READ) await setImmediate();
      throwIfAborted(context.signal);
      if (!closed) return source.read(position, length).catch(explain);
      throw new RowcastError(
        'INVALID_STATE',
        'The file is closed. Use a streamed sheet inside the loop that gave it, or use readWorkbook.',
      );
    },
  };
}
