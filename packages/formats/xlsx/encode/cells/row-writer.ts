import type { ByteSink } from '../../../../core/index.js';
import type { SheetWriter } from '../../../../sheet/index.js';
import { CellEncoder, type CellEncoderOptions } from './cell-encoder.js';

/** Small enough to stay in the processor's cache until it is checksummed and copied. */
const FULL_BYTES = 128 * 1024;

/** A `SheetWriter` that sends its rows to a sink. `onEnd` runs after the last of them. */
export class RowWriter extends CellEncoder implements SheetWriter {
  readonly #sink: ByteSink;
  readonly #onEnd: () => Promise<void>;

  constructor(options: CellEncoderOptions, sink: ByteSink, onEnd: () => Promise<void>) {
    super(options);
    this.#sink = sink;
    this.#onEnd = onEnd;
  }

  get full(): boolean {
    return this.out.length >= FULL_BYTES;
  }

  async flush(): Promise<void> {
    await this.#sink.write(this.out.view());
    this.out.length = 0;
  }

  async end(): Promise<void> {
    await this.flush();
    this.out.release();
    await this.#onEnd();
  }
}
