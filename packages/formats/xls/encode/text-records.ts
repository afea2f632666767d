import { ByteBuffer } from '../../../core/index.js';
import { RECORD } from '../record-types.js';
import { isWide, MAX_RECORD_DATA, u16 } from './fields.js';

/** Where a font starts in a text. */
export interface FormatRun {
  start: number;
  font: number;
}

/** A record of strings with its Continue records ([MS-XLS] 2.5.293, XLUnicodeRichExtendedString). */
export class TextRecords {
  readonly #out = new ByteBuffer(256);
  /** Where the open record's header is. */
  #start = 0;

  constructor(type: number, firstFields: Uint8Array = u16()) {
    this.#out.copy(u16(type, 0));
    this.#out.copy(firstFields);
  }

  get length(): number {
    return this.#out.length;
  }

  get #room(): number {
    return MAX_RECORD_DATA - (this.#out.length - this.#start - 4);
  }

  #close(): void {
    this.#out.bytes.writeUInt16LE(this.#out.length - this.#start - 4, this.#start + 2);
    this.#start = this.#out.length;
  }

  #continue(): void {
    this.#close();
    this.#out.copy(u16(RECORD.Continue, 0));
  }

  add(text: string, runs: readonly FormatRun[] = []): void {
    const out = this.#out;
    const unitBytes = isWide(text) ? 2 : 1;
    // A string's header and its first character, which may be a surrogate pair, stay in one record.
    if (this.#room < 9) this.#continue();
    out.byte(text.length & 0xff);
    out.byte(text.length >> 8);
    out.byte(unitBytes - 1 + (runs.length > 0 ? 8 : 0));
    if (runs.length > 0) out.copy(u16(runs.length));
    for (let start = 0; ; ) {
      let end = Math.min(text.length, start + Math.floor(this.#room / unitBytes));
      // xlrd and others decode each record's share by itself.
      if (end < text.length && (text.charCodeAt(end - 1) & 0xfc00) === 0xd800) end--;
      const bytes = out.reserve((end - start) * unitBytes);
      out.length += bytes.write(text.slice(start, end), out.length, unitBytes === 2 ? 'utf16le' : 'latin1');
      if (end === text.length) break;
      start = end;
      this.#continue();
      out.byte(unitBytes - 1);
    }
    for (const { start, font } of runs) {
      if (this.#room < 4) this.#continue();
      out.copy(u16(start, font));
    }
  }

  /** Hands the records that are complete to `write`, and forgets them. */
  async drain(write: (bytes: Uint8Array) => Promise<void>): Promise<void> {
    const out = this.#out;
    if (this.#start === 0) return;
    await write(out.bytes.subarray(0, this.#start));
    out.bytes.copyWithin(0, this.#start, out.length);
    out.length -= this.#start;
    this.#start = 0;
  }

  /** Completes the last record, and gives all that has not been drained. */
  end(): Buffer {
    this.#close();
    return this.#out.view();
  }
}
