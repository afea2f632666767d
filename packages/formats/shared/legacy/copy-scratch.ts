import type { ByteSink, Scratch } from '../../../core/index.js';

/** Sends part of a scratch to a sink, through `buffer`. */
export async function copyScratch(
  scratch: Scratch,
  start: number,
  end: number,
  sink: ByteSink,
  buffer: Buffer,
): Promise<void> {
  for (let position = start; position < end; position += buffer.length) {
    const chunk = buffer.subarray(0, Math.min(buffer.length, end - position));
    await scratch.read(chunk, position);
    await sink.write(chunk);
  }
}
