import { ByteBuffer, optionName, type Scratch } from '../core/index.js';
import type { Job } from '../output/index.js';

/** The look-ahead, in rows, when there is nowhere to spool to. */
export const MEMORY_LOOKAHEAD = 1000;

/** Whether there is a temporary folder to spool to. It is reported if there is none. */
export async function canSpool(job: Job, sheet: string): Promise<boolean> {
  if (await job.hasTempFolder()) return true;
  const message = `No temporary folder can be written, so column types and widths are chosen from the first ${MEMORY_LOOKAHEAD} rows. Set ${optionName('tempDir')} to a writable folder, or set ${optionName('lookahead')} to a number of rows.`;
  job.warnings.add('NO_TEMP_FOLDER', message, { sheet });
  return false;
}

/** Blocks of bytes that are put in and then taken out in the same order, each once. */
export interface Spool {
  /** The caller may reuse `block` once this settles. */
  put(block: Buffer): Promise<void>;
  /** The block is good until the next call. */
  take(): Promise<Buffer | undefined>;
}

export function memorySpool(): Spool {
  const blocks: (Buffer | undefined)[] = [];
  let next = 0;
  return {
    async put(block) {
      blocks.push(Buffer.from(block));
    },
    async take() {
      const block = blocks[next];
      if (block) blocks[next++] = undefined;
      return block;
    },
  };
}

/** Closes the scratch when its last block has been taken. The next block is read while the caller works on this one. */
export function scratchSpool(scratch: Scratch): Spool {
  const sizes: number[] = [];
  const buffers = [new ByteBuffer(), new ByteBuffer()];
  let next = 0;
  let position = 0;
  let ahead: Promise<Buffer | undefined> | undefined;

  async function read(): Promise<Buffer | undefined> {
    if (next >= sizes.length) {
      if (next++ === sizes.length) await scratch.close();
      return undefined;
    }
    const size = sizes[next];
    const block = buffers[next++ % 2].reserve(size).subarray(0, size);
    position += size;
    await scratch.read(block, position - size);
    return block;
  }

  return {
    async put(block) {
      sizes.push(block.length);
      await scratch.append(block);
    },
    async take() {
      const block = await (ahead ?? read());
      if (!block) for (const buffer of buffers) buffer.release();
      ahead = read();
      // If the export fails first, nobody asks for this block.
      ahead.catch(() => {});
      return block;
    },
  };
}
