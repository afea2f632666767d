import type { Scratch } from '../../../core/index.js';
import { RECORD } from '../record-types.js';
import type { StreamPart } from './compound-file.js';
import { u32 } from './fields.js';
import { type FormatRun, TextRecords } from './text-records.js';

/** Repeats are found among this many bytes of strings. Later strings are stored each time, so that memory stays flat. */
const REMEMBERED_BYTES = 4 << 20;
const ENTRY_BYTES = 64;
/** The record's header, then cstTotal and cstUnique. */
const HEAD_BYTES = 12;

/** The SST record, which holds the text of all cells. It goes to a scratch as it grows. */
export class SharedStrings {
  readonly #scratch: Scratch;
  readonly #records = new TextRecords(RECORD.SST, u32(0, 0));
  readonly #known = new Map<string, number>();
  #room = REMEMBERED_BYTES;
  #uses = 0;
  #count = 0;

  constructor(scratch: Scratch) {
    this.#scratch = scratch;
  }

  get bufferedBytes(): number {
    return this.#records.length;
  }

  add(text: string, runs?: readonly FormatRun[]): number {
    this.#uses++;
    const known = runs ? undefined : this.#known.get(text);
    if (known !== undefined) return known;
    this.#records.add(text, runs);
    if (!runs && this.#room > 0) {
      this.#known.set(text, this.#count);
      this.#room -= ENTRY_BYTES + text.length * 2;
    }
    return this.#count++;
  }

  flush(): Promise<void> {
    return this.#records.drain((bytes) => this.#scratch.append(bytes));
  }

  async end(): Promise<StreamPart[]> {
    const scratch = this.#scratch;
    await scratch.append(this.#records.end());
    const header = Buffer.alloc(4);
    await scratch.read(header, 0);
    return [header, u32(this.#uses, this.#count), { scratch, start: HEAD_BYTES, length: scratch.size - HEAD_BYTES }];
  }
}
