import { XmlNames } from './xml-names.js';
import { decodeAttribute, decodeContent } from './xml-text.js';

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });

/** The tag that a scanner stands on, and the text before it. Nothing becomes a string until it is asked for. */
export class XmlTag {
  bytes: Buffer = Buffer.alloc(0);
  /** Where `bytes` starts in the document. */
  offset = 0;
  /** The text runs from `textStart` to `start`, and the tag from there to `end`. */
  textStart = 0;
  start = 0;
  end = 0;
  /** 1 on the root element's tags. */
  depth = 0;
  attributeCount = 0;
  /** Without their prefixes. */
  readonly attributeNames: string[] = [];
  readonly valueStarts: number[] = [];
  readonly valueEnds: number[] = [];
  onStrayAmpersand: (() => void) | undefined;
  readonly #keywords = new XmlNames();

  #string(start: number, end: number): string {
    const text = this.bytes.toString('utf8', start, end);
    if (text.includes('\ufffd')) this.#checkUtf8(text, start, end);
    return text;
  }

  #checkUtf8(text: string, start: number, end: number): void {
    try {
      STRICT_UTF8.decode(this.bytes.subarray(start, end));
    } catch {
      throw new SyntaxError(`${JSON.stringify(text.slice(0, 40))} is not UTF-8, and no other encoding is declared`);
    }
  }

  /** An attribute's index, or -1. */
  find(name: string): number {
    for (let i = 0; i < this.attributeCount; i++) if (this.attributeNames[i] === name) return i;
    return -1;
  }

  valueAt(index: number): string {
    const raw = this.#string(this.valueStarts[index], this.valueEnds[index]);
    return /[&\t\n\r]/.test(raw) ? decodeAttribute(raw, this.onStrayAmpersand) : raw;
  }

  attribute(name: string): string | undefined {
    const index = this.find(name);
    return index < 0 ? undefined : this.valueAt(index);
  }

  /** The same as `attribute`, and faster where there are only a few values. */
  keyword(name: string): string | undefined {
    const index = this.find(name);
    if (index < 0) return undefined;
    const [start, end] = [this.valueStarts[index], this.valueEnds[index]];
    for (let at = start; at < end; at++) if (this.bytes[at] < 65 || this.bytes[at] > 122) return this.valueAt(index);
    return this.#keywords.get(this.bytes, start, end).local;
  }

  /** An attribute as a number, which is NaN if it is none. */
  numeric(name: string): number | undefined {
    const index = this.find(name);
    if (index < 0) return undefined;
    const quick = this.#shortNumber(this.valueStarts[index], this.valueEnds[index]);
    return Number.isNaN(quick) ? toNumber(this.valueAt(index)) : quick;
  }

  attributes(): Map<string, string> {
    const attributes = new Map<string, string>();
    for (let i = this.attributeCount - 1; i >= 0; i--) attributes.set(this.attributeNames[i], this.valueAt(i));
    return attributes;
  }

  /** The characters since the last tag. */
  text(): string {
    if (this.textStart === this.start) return '';
    const raw = this.#string(this.textStart, this.start);
    return /[&<\r]/.test(raw) ? decodeContent(raw, this.onStrayAmpersand) : raw;
  }

  /** The text as a number, or NaN. */
  number(): number {
    const quick = this.#shortNumber(this.textStart, this.start);
    return Number.isNaN(quick) ? toNumber(this.text()) : quick;
  }

  /** Up to 15 digits and their power of ten are both exact, so one division rounds as `Number` does. Else NaN. */
  #shortNumber(start: number, end: number): number {
    const { bytes } = this;
    if (end - start > 15) return Number.NaN;
    const first = bytes[start] === 45 ? start + 1 : start;
    let point = -1;
    let whole = 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - 48;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (digit === -2 && point < 0 && at > first) point = at;
      else return Number.NaN;
    }
    if (first >= end) return Number.NaN;
    const size = point < 0 ? whole : whole / POWERS_OF_TEN[end - point - 1];
    return first === start ? size : -size;
  }
}

/** Unlike `Number`, this takes neither an empty text nor hexadecimal. */
export function toNumber(text: string | undefined): number {
  return text !== undefined && DECIMAL.test(text) ? Number(text) : Number.NaN;
}
