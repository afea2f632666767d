import { randomUUID } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { cutText } from '../sheet/index.js';

export function systemCode(error: unknown): string {
  return String((error as { code?: unknown } | null | undefined)?.code);
}

export function isDiskFull(error: unknown): boolean {
  // Node 20 has no name for EDQUOT, a spent quota, and gives Linux's number.
  return ['ENOSPC', 'EDQUOT', 'Unknown system error -122'].includes(systemCode(error));
}

/** A hidden name that does not hold the final one, which may already be as long as a name can be. */
export function temporaryPath(folder: string): string {
  return join(folder, `.rowcast-${randomUUID()}.tmp`);
}

/** A sheet's name may come from the data, so it must not choose a folder, a hidden file or a device. */
export function safeFileName(sheet: string): string {
  // File systems stop at 255 bytes, and macOS takes both spellings of an accent for one name.
  return cutText(sheet.toWellFormed().normalize(), 75)
    .replace(/[\\/:*?"<>|\p{Cc}\p{Bidi_Control}]|^[. ]|[. ]$/gu, '_')
    .replace(/^(?:con|prn|aux|nul|com\d|lpt\d|)(?=\.|$)/i, '$&_');
}

/** A write may take only a part, as when the disk is about to fill. */
export async function writeAll(handle: FileHandle, chunk: Uint8Array): Promise<void> {
  for (let at = 0; at < chunk.length; ) at += (await handle.write(chunk, at)).bytesWritten;
}

export function ignore(): void {}
