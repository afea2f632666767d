import { setImmediate } from 'node:timers/promises';
import {
  ByteBuffer,
  type ByteSink,
  describeValue,
  optionName,
  type Place,
  RowcastError,
  type Warning,
  type WarningCode,
  type Warnings,
} from '../../../core/index.js';
import { type Charset, loadCharset } from '../../shared/index.js';
import { DateFields } from './date-fields.js';
import { type CsvOptions, checkNullMark, quoteCharacter } from './options.js';

const FLUSH_BYTES = 256 * 1024;
const NEEDS_QUOTES = 1;
const NEEDS_CHARSET = 2;

/** What makes a spreadsheet read a field as a formula. */
const FORMULA_STARTS = new Uint8Array(256);
for (const character of '=+-@\t\r') FORMULA_STARTS[character.charCodeAt(0)] = 1;
/** It cannot run anything, with either decimal mark or with thousands separators. */
const NEGATIVE_NUMBER = /^-(?:(?:\d+|\d{1,3}(?:[.,]\d{3})+)(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

export interface FieldContext {
  sink: ByteSink;
  warnings: Warnings;
  /** Where the field in a column of the current row stands, for warnings. */
  place(column: number): Place;
  /** The export's text for NULL, which `csv.null` overrides. */
  nullText?: string;
}

/** A column whose values are written as they are, if they are no longer than `longest` and start with one of `firstBytes`. */
export interface CopiedColumn {
  bytes: Buffer;
  starts: Int32Array;
  ends: Int32Array;
  /** 1 for each byte that a copied value may start with. */
  firstBytes: Uint8Array;
  longest: number;
}

/** The first bytes of text that needs no guard. */
export const SAFE_STARTS = FORMULA_STARTS.map((starts) => 1 - starts);

/** Writes the fields of a CSV file: delimiters, quotes, the formula guard and the encoding. */
export class FieldWriter {
  readonly excel: boolean;
  readonly decimalComma: boolean;
  /** Present if a pattern was given. */
  readonly dates: DateFields | undefined;
  /** The column of the next field. */
  column = 0;
  readonly #context: FieldContext;
  readonly #charset: Charset;
  readonly #out = new ByteBuffer(FLUSH_BYTES * 2);
  readonly #spare = new ByteBuffer();
  readonly #special = new Uint8Array(256);
  readonly #delimiter: Buffer;
  readonly #newline: Buffer;
  readonly #quote: number;
  readonly #quoteAll: boolean;
  readonly #nullText: Buffer;
  readonly #warned = new Map<WarningCode, Warning[]>();
  /** Empty rows that belong at a place in `#out`, and are too many to be held there. */
  readonly #gaps: { at: number; line: Buffer; count: number }[] = [];
  #firstRow = true;

  static async create(options: CsvOptions, context: FieldContext): Promise<FieldWriter> {
    return new FieldWriter(options, context, await loadCharset(options.encoding ?? 'utf-8'));
  }

  private constructor(options: CsvOptions, context: FieldContext, charset: Charset) {
    const { delimiter = ',', newline = '\r\n' } = options;
    this.excel = options.dialect !== 'plain';
    this.#context = context;
    this.#charset = charset;
    this.#delimiter = Buffer.from(delimiter);
    this.#newline = Buffer.from(newline);
    this.#quote = quoteCharacter(options).charCodeAt(0);
    this.#quoteAll = options.quote === 'all';
    this.decimalComma = options.decimal === ',';
    checkNullMark({ ...options, delimiter }, 'csv');
    const { nullText, warnings } = context;
    this.#nullText = Buffer.from(options.null ?? nullText ?? '');
    if (nullText !== undefined && nullText !== (options.null ?? nullText)) {
      warnings.add(
        'OPTION_IGNORED',
        `${optionName('nullText')} was not used, since ${optionName('csv.null')} overrides it in CSV.`,
        {
          topic: 'nullText',
        },
      );
    }
    if (options.dateFormat !== undefined || options.timestampFormat !== undefined) {
      this.dates = new DateFields(options, (message, column) => {
        warnings.add('OPTION_IGNORED', message, { ...context.place(column), topic: 'date pattern' });
      });
    }
    for (let byte = 0; byte < 256 && !charset.unicode; byte++) {
      if (byte > 127 || !charset.has(byte)) this.#special[byte] = NEEDS_CHARSET;
    }
    for (const byte of [10, 13, this.#quote, this.#delimiter[0]]) this.#special[byte] |= NEEDS_QUOTES;

    const lacking =
      options.bom && !charset.unicode
        ? 'byte-order mark'
        : !charset.has(delimiter.codePointAt(0) as number) && delimiter;
    if (lacking) {
      throw new RowcastError(
        'INVALID_OPTION',
        `The encoding ${charset.name} has no ${lacking}. Use utf-8, or change ${optionName('the csv options')}.`,
      );
    }
    // A UTF-16 or UTF-32 name without a byte order is of no use without the mark.
    if (options.bom ?? (charset.unicode && (this.excel || /^utf-?(?:16|32)$/i.test(charset.name))))
      this.#out.text('\ufeff');
  }

  get full(): boolean {
    return this.#out.length >= FLUSH_BYTES || this.#gaps.length > 0;
  }

  /** Call it between rows. */
  async flush(): Promise<void> {
    const held = this.#out.view();
    let start = 0;
    for (const { at, line, count } of this.#gaps.splice(0)) {
      await this.#write(held.subarray(start, at));
      start = at;
      const rows = Math.ceil(FLUSH_BYTES / line.length);
      const block = Buffer.alloc(rows * line.length, line);
      for (let left = count; left > 0; left -= rows) {
        await this.#write(block.subarray(0, Math.min(left, rows) * line.length));
        // A destination that is never slow would keep timers and signals waiting.
        await setImmediate();
      }
    }
    await this.#write(held.subarray(start));
    this.#out.length = 0;
  }

  async #write(utf8: Buffer): Promise<void> {
    if (utf8.length > 0) await this.#context.sink.write(this.#charset.encode(utf8));
  }

  /** Adds rows that have only NULLs. However many they are, they take the memory of a few. */
  emptyRows(count: number, width: number): void {
    const start = this.#out.length;
    while (this.column < width) this.null();
    this.endRow();
    const at = this.#out.length;
    const line = Buffer.from(this.#out.bytes.subarray(start, at));
    if (line.length * (count - 1) > FLUSH_BYTES) this.#gaps.push({ at, line, count: count - 1 });
    else for (let row = 1; row < count; row++) this.#out.copy(line);
  }

  endRow(): void {
    this.dates?.endRow();
    this.#out.copy(this.#newline);
    this.column = 0;
    this.#firstRow = false;
  }

  null(): void {
    if (this.#nullText.length > 0) this.#field(this.#nullText, 0, this.#nullText.length, false, false);
    else if (this.column++ > 0) this.#out.copy(this.#delimiter);
  }

  /** Text, which the Excel dialect keeps from being read as a formula. */
  text(bytes: Buffer, start: number, end: number): void {
    const guard =
      this.excel &&
      end > start &&
      FORMULA_STARTS[bytes[start]] === 1 &&
      !NEGATIVE_NUMBER.test(bytes.toString('latin1', start, end));
    if (guard) this.#warn('FORMULA_GUARDED', bytes.toString('utf8', start, Math.min(end, start + 256)));
    this.#field(bytes, start, end, this.#ambiguous(bytes, start, end), guard);
  }

  string(text: string): void {
    if (!text.isWellFormed()) this.#warn('CHARACTER_REPLACED', text);
    const bytes = Buffer.from(text);
    this.text(bytes, 0, bytes.length);
  }

  /** A date or the like, which needs no guard. */
  value(bytes: Buffer, start: number, end: number): void {
    this.#field(bytes, start, end, this.#ambiguous(bytes, start, end), false);
  }

  number(bytes: Buffer, start: number, end: number): void {
    if (!this.decimalComma) {
      this.value(bytes, start, end);
      return;
    }
    const target = this.#spare.reserve(end - start);
    for (let i = start; i < end; i++) target[i - start] = bytes[i] === 46 ? 44 : bytes[i];
    this.value(target, 0, end - start);
  }

  /** Whether `copyFields` may be used. */
  get copies(): boolean {
    return this.#delimiter.length === 1 && this.#nullText.length === 0 && !this.#quoteAll;
  }

  /**
   * Writes a row's next fields in one loop, for as long as they need neither quotes nor any other change. It is not
   * for a row's first field, which has rules of its own.
   */
  copyFields(columns: readonly (CopiedColumn | undefined)[], row: number): void {
    const out = this.#out;
    const special = this.#special;
    const delimiter = this.#delimiter[0];
    let column = this.column;
    for (; column < columns.length; column++) {
      const copied = columns[column];
      if (copied === undefined) break;
      const { bytes } = copied;
      const start = copied.starts[row];
      const end = start < 0 ? start : copied.ends[row];
      if (start >= 0 && (end === start || end - start > copied.longest || copied.firstBytes[bytes[start]] === 0)) break;
      const target = out.reserve(end - start + 1);
      let at = out.length;
      let found = 0;
      target[at++] = delimiter;
      for (let i = start; i < end; i++) {
        const byte = bytes[i];
        target[at++] = byte;
        found |= special[byte];
      }
      if (found !== 0) break;
      out.length = at;
    }
    this.column = column;
  }

  /** Whether a reader would take the bare field for something else. */
  #ambiguous(bytes: Buffer, start: number, end: number): boolean {
    const length = end - start;
    if (length === 0 || this.#quoteAll) return true;
    if (length === this.#nullText.length && this.#nullText.compare(bytes, start, end) === 0) return true;
    if (this.column > 0 || length < 2) return false;
    // A line of only \. ends PostgreSQL's COPY.
    if (length === 2 && bytes[start] === 92 && bytes[start + 1] === 46) return true;
    // Excel takes a file that starts with ID for SYLK, and one that starts with sep= for naming its delimiter.
    return this.#firstRow && /^(?:ID|sep=|\ufeff)/.test(bytes.toString('utf8', start, Math.min(end, start + 4)));
  }

  #field(bytes: Buffer, start: number, end: number, quote: boolean, guard: boolean): void {
    const out = this.#out;
    const special = this.#special;
    const delimiter = this.#delimiter;
    const target = out.reserve(end - start + 4);
    let at = out.length;
    if (this.column > 0) for (let i = 0; i < delimiter.length; i++) target[at++] = delimiter[i];
    out.length = at;
    let found = 0;
    for (let i = start; i < end; i++) {
      const byte = bytes[i];
      target[at++] = byte;
      found |= special[byte];
    }
    if (found === 0 && !quote && !guard) out.length = at;
    else if (guard || found >= NEEDS_CHARSET || delimiter.length > 1)
      this.#altered(bytes.subarray(start, end), quote, guard);
    else this.#quoted(bytes, start, end);
    this.column++;
  }

  /** Writes a field that changes on its way, or whose first byte of a longer delimiter says too little. */
  #altered(given: Buffer, quote: boolean, guard: boolean): void {
    const held = this.#charset.unicode ? given : this.#withinCharset(given);
    const field = guard ? Buffer.concat([Buffer.from("'"), held]) : held;
    if (quote || [10, 13, this.#quote, this.#delimiter].some((part) => field.includes(part)))
      this.#quoted(field, 0, field.length);
    else this.#out.copy(field);
  }

  #quoted(bytes: Buffer, start: number, end: number): void {
    const out = this.#out;
    const mark = this.#quote;
    const target = out.reserve((end - start) * 2 + 2);
    let at = out.length;
    target[at++] = mark;
    for (let i = start; i < end; i++) {
      if (bytes[i] === mark) target[at++] = mark;
      target[at++] = bytes[i];
    }
    target[at++] = mark;
    out.length = at;
  }

  #withinCharset(field: Buffer): Buffer {
    const text = field.toString();
    const held = text.replace(/./gsu, (character) =>
      this.#charset.has(character.codePointAt(0) as number) ? character : '?',
    );
    if (held === text) return field;
    this.#warn('CHARACTER_REPLACED', text);
    return Buffer.from(held);
  }

  #warn(code: 'FORMULA_GUARDED' | 'CHARACTER_REPLACED', text: string): void {
    const byColumn = this.#warned.get(code) ?? [];
    this.#warned.set(code, byColumn);
    if (byColumn[this.column]) {
      byColumn[this.column].count++;
      return;
    }
    const reason =
      code === 'FORMULA_GUARDED'
        ? `would run as a formula, so it got an apostrophe before it. ${optionName("csv.dialect: 'plain'")} leaves it as it is.`
        : `holds a character that ${this.#charset.name} lacks, which was replaced.${this.#charset.unicode ? '' : ' The encoding utf-8 keeps it.'}`;
    byColumn[this.column] = this.#context.warnings.add(
      code,
      `${describeValue(text)} ${reason}`,
      this.#context.place(this.column),
    );
  }
}
