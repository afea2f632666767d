/** What differs between Excel 5 and 95 (BIFF5) and Excel 97 and later (BIFF8). */
export interface Dialect {
  biff8: boolean;
  /** BIFF5 keeps text in a code page. */
  decode(bytes: Buffer): string;
}

const WIDE = 0x01;
const PHONETIC = 0x04;
const RICH = 0x08;

/** Reads fields one after another, from a record and on into its Continue records. Past the end it throws a RangeError. */
export class RecordReader {
  readonly #dialect: Dialect;
  readonly #more: readonly Buffer[];
  #data: Buffer;
  #at: number;
  #next = 0;
  /** The last text's runs, as pairs of a first character and a font. */
  runs: [number, number][] = [];

  constructor(dialect: Dialect, record: { data: Buffer; more?: readonly Buffer[] }, at = 0) {
    this.#dialect = dialect;
    this.#data = record.data;
    this.#more = record.more ?? [];
    this.#at = at;
  }

  get ended(): boolean {
    return this.#at >= this.#data.length && this.#next >= this.#more.length;
  }

  #advance(): void {
    if (this.#next >= this.#more.length) throw new RangeError('The record ends here.');
    this.#data = this.#more[this.#next++];
    this.#at = 0;
  }

  bytes(count: number): Buffer {
    const first = this.#data.subarray(this.#at, this.#at + count);
    this.#at += first.length;
    if (first.length === count) return first;
    const pieces = [first];
    for (let missing = count - first.length; missing > 0; missing -= this.#at) {
      this.#advance();
      this.#at = Math.min(missing, this.#data.length);
      pieces.push(this.#data.subarray(0, this.#at));
    }
    return Buffer.concat(pieces);
  }

  u8(): number {
    while (this.#at >= this.#data.length) this.#advance();
    return this.#data[this.#at++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  double(): number {
    return this.bytes(8).readDoubleLE(0);
  }

  /** A string whose length has been read: XLUnicodeRichExtendedString, [MS-XLS] 2.5.293, and its simpler kin. */
  text(length: number): string {
    if (!this.#dialect.biff8) return this.#dialect.decode(this.bytes(length));
    this.runs = [];
    if (length === 0 && this.ended) return '';
    const flags = this.u8();
    const runCount = flags & RICH ? this.u16() : 0;
    const phoneticBytes = flags & PHONETIC ? this.u32() : 0;
    let wide = flags & WIDE;
    let text = '';
    for (;;) {
      const count = Math.min(length - text.length, Math.max(0, this.#data.length - this.#at) >> wide);
      text += this.#data.toString(wide ? 'utf16le' : 'latin1', this.#at, this.#at + (count << wide));
      this.#at += count << wide;
      if (text.length === length) break;
      // Where characters run on into a Continue record, it starts by saying how wide they are now.
      this.#advance();
      wide = this.u8() & WIDE;
    }
    for (let i = 0; i < runCount; i++) this.runs.push([this.u16(), this.u16()]);
    if (phoneticBytes > 0) this.bytes(phoneticBytes);
    return text;
  }
}
