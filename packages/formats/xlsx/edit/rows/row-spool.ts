import type { ByteSink, Scratch } from '../../../../core/index.js';
import type { DecodeLimits } from '../../../../sheet/index.js';
import type { RawRow } from './raw-row.js';
import { SheetReader } from './sheet-reader.js';

const CHUNK_BYTES = 64 * 1024;

/** Keeps the markup of new rows until the sheet that they go into is written. */
export class RowSpool implements ByteSink {
  readonly #scratch: Scratch;
  readonly #limits: DecodeLimits;

  constructor(scratch: Scratch, limits: DecodeLimits) {
    this.#scratch = scratch;
    this.#limits = limits;
  }

  async write(chunk: Uint8Array): Promise<void> {
    if (chunk.length > 0) await this.#scratch.append(chunk);
  }

  /** It can be read once. */
  rows(): AsyncGenerator<RawRow[]> {
    return new SheetReader(this.#limits, 'the new rows').read(this.#chunks());
  }

  async *#chunks(): AsyncGenerator<Buffer> {
    const scratch = this.#scratch;
    yield Buffer.from('<worksheet><sheetData>');
    for (let at = 0; at < scratch.size; at += CHUNK_BYTES) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, scratch.size - at));
      await scratch.read(chunk, at);
      yield chunk;
    }
    await scratch.close();
    yield Buffer.from('</sheetData></worksheet>');
  }
}
