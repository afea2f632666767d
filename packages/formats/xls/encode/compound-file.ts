import CFB from 'cfb';
import { type ByteSink, RowcastError, type Scratch } from '../../../core/index.js';
import { copyScratch } from '../../shared/index.js';

/** A piece of the Workbook stream, in memory or in a scratch. */
export type StreamPart = Buffer | { scratch: Scratch; start: number; length: number };

const SECTOR_BYTES = 512;
/** A shorter stream would be scattered among those of the properties. */
const MIN_STREAM_BYTES = 4096;
/** A version 3 compound file stops at 2 GiB, its allocation table included. */
const MAX_STREAM_BYTES = 2_000_000_000;

export function totalLength(parts: readonly StreamPart[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

export function checkStreamLength(length: number): void {
  if (length <= MAX_STREAM_BYTES) return;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `An XLS file holds at most ${MAX_STREAM_BYTES} bytes, and this one has reached ${length}. Write XLSX or CSV instead.`,
  );
}

/**
 * cfb builds a whole file in one zeroed buffer. It gets a blank Workbook stream that skips being copied, so those pages
 * are never touched and take no memory, and the real stream is sent in their place.
 */
export async function writeCompoundFile(
  workbook: readonly StreamPart[],
  smallStreams: Readonly<Record<string, Buffer>>,
  sink: ByteSink,
  buffer: Buffer,
): Promise<void> {
  const length = totalLength(workbook);
  checkStreamLength(length);
  const blank = Object.assign(Buffer.alloc(Math.max(length, MIN_STREAM_BYTES)), { copy: (): number => 0 });
  const container = CFB.utils.cfb_new();
  const entry = CFB.utils.cfb_add(container, 'Workbook', blank);
  for (const [name, content] of Object.entries(smallStreams)) CFB.utils.cfb_add(container, name, content);
  const file: Buffer = CFB.write(container, { type: 'buffer' });
  const start = (entry.start + 1) * SECTOR_BYTES;
  await sink.write(file.subarray(0, start));
  for (const part of workbook) {
    if ('scratch' in part) await copyScratch(part.scratch, part.start, part.start + part.length, sink, buffer);
    else await sink.write(part);
  }
  await sink.write(file.subarray(start + length));
}
