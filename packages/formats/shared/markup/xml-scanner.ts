import { RowcastError, type Warnings } from '../../../core/index.js';
import { checkLimit, type DecodeLimits, damagedFile, truncatedFile } from '../../../sheet/index.js';
import { spells, type XmlName, XmlNames } from './xml-names.js';
import { XmlTag } from './xml-tag.js';

/** Names come without their prefixes. An empty element opens and closes, with no text between. */
export interface XmlHandler {
  open(name: string, tag: XmlTag): void;
  close(name: string, tag: XmlTag): void;
  /** Once this is true, the rest of the document is not looked at. */
  readonly done?: boolean;
}

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, LESS, EQUALS, GREATER, QUESTION] = Buffer.from(' !"\'/<=>?');
/** What a step gives when its piece of markup does not end within the bytes at hand. */
const MORE = -1;
const ENDS_NAME = new Uint8Array(256).fill(1, 0, SPACE + 1);
for (const byte of [QUOTE, APOSTROPHE, SLASH, LESS, EQUALS, GREATER]) ENDS_NAME[byte] = 1;

const SKIPPED = [
  ['<?', '?>'],
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<!DOCTYPE', '>'],
];

export function refuseDtd(part: string): never {
  throw new RowcastError(
    'UNSUPPORTED',
    `There is a DTD in ${part}. No spreadsheet needs one, and rowcast processes none.`,
  );
}

/** Warns of a fault that loses nothing, once however often the document is read. */
export function reportIllFormed(warnings: Warnings, part: string, fault: string): void {
  const message = `In ${part}, ${fault}. That is not well-formed XML, but no value is lost.`;
  warnings.add('FILE_ODDITY', message, { topic: `ill-formed ${part}` }).count = 1;
}

/**
 * Walks the tags of UTF-8 XML as it arrives, on the bytes themselves. A general parser makes several strings and
 * objects for every tag, which is most of the cost of reading a sheet.
 */
export class XmlScanner {
  readonly #handler: XmlHandler;
  readonly #limits: DecodeLimits;
  readonly #part: string;
  readonly #tag = new XmlTag();
  readonly #names = new XmlNames();
  readonly #open: XmlName[] = [];
  #sawRoot = false;
  #waiting: Buffer[] = [];
  #waitingBytes = 0;
  #retryAt = 0;

  /** `part` names the document in messages. With `warnings`, an `&` that should be `&amp;` is no error. */
  constructor(handler: XmlHandler, limits: DecodeLimits, part: string, warnings?: Warnings) {
    this.#handler = handler;
    this.#limits = limits;
    this.#part = part;
    this.#tag.onStrayAmpersand = warnings && (() => reportIllFormed(warnings, part, 'an & is not written as &amp;'));
  }

  /** The scanner may keep `chunk`. */
  write(chunk: Buffer): void {
    if (this.#handler.done) return;
    this.#waiting.push(chunk);
    this.#waitingBytes += chunk.length;
    if (this.#waitingBytes >= this.#retryAt) this.#scanWaiting();
  }

  end(): void {
    if (!this.#handler.done) this.#scanWaiting();
    if (this.#handler.done || (this.#sawRoot && this.#open.length === 0)) return;
    throw truncatedFile(
      `${this.#part} ends ${this.#sawRoot ? `inside <${this.#open.at(-1)?.local}>` : 'before its first element'}`,
    );
  }

  #scanWaiting(): void {
    const tag = this.#tag;
    tag.bytes = this.#waiting.length === 1 ? this.#waiting[0] : Buffer.concat(this.#waiting);
    let used: number;
    try {
      used = this.#scan(tag.bytes);
    } catch (cause) {
      if (!(cause instanceof SyntaxError)) throw cause;
      throw damagedFile(`near byte ${tag.offset + tag.start} of ${this.#part}, ${cause.message}`, { cause });
    }
    tag.offset += used;
    this.#waitingBytes = tag.bytes.length - used;
    this.#waiting = this.#waitingBytes > 0 ? [tag.bytes.subarray(used)] : [];
    if (this.#handler.done) return;
    checkLimit(this.#limits, 'partBytes', this.#waitingBytes, `One value in ${this.#part} has too many bytes`);
    // An unfinished piece is scanned again from its start. Waiting until it has doubled keeps that linear.
    this.#retryAt = Math.min(this.#waitingBytes * 2, this.#limits.partBytes + 1);
  }

  /** Gives the number of bytes that it is done with. */
  #scan(bytes: Buffer): number {
    const tag = this.#tag;
    const handler = this.#handler;
    const end = bytes.length;
    let used = 0;
    let at = 0;
    while (!handler.done) {
      while (at < end && bytes[at] !== LESS) at++;
      if (at + 1 >= end) break;
      tag.textStart = used;
      tag.start = at;
      const next = bytes[at + 1];
      if (next === BANG || next === QUESTION) {
        at = this.#skip(bytes, at);
        if (at === MORE) break;
      } else {
        at = next === SLASH ? this.#closeTag(bytes, at + 2) : this.#openTag(bytes, at + 1);
        if (at === MORE) break;
        used = at;
      }
    }
    return used;
  }

  /** Comments, CDATA and the like stay part of the text, where `decodeContent` deals with them. */
  #skip(bytes: Buffer, at: number): number {
    const start = bytes.toString('latin1', at, at + 9);
    for (const [opening, closing] of SKIPPED) {
      if (!start.startsWith(opening)) continue;
      const found = bytes.indexOf(closing, at + opening.length);
      if (found < 0) return MORE;
      if (closing === '>' && bytes.subarray(at, found).includes('[')) refuseDtd(this.#part);
      return found + closing.length;
    }
    if (start.length < 9) return MORE;
    throw new SyntaxError(`${JSON.stringify(start)} starts no known markup`);
  }

  #openTag(bytes: Buffer, nameStart: number): number {
    const tag = this.#tag;
    const end = bytes.length;
    let at = nameStart;
    while (at < end && ENDS_NAME[bytes[at]] === 0) at++;
    const nameEnd = at;
    tag.attributeCount = 0;
    for (;;) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at >= end) return MORE;
      if (bytes[at] === GREATER || bytes[at] === SLASH) break;
      at = this.#attribute(bytes, at);
      if (at === MORE) return MORE;
    }
    const empty = bytes[at] === SLASH;
    if (empty && ++at >= end) return MORE;
    if (bytes[at] !== GREATER || nameEnd === nameStart) throw new SyntaxError('a tag is malformed');
    const name = this.#names.get(bytes, nameStart, nameEnd);
    tag.end = at + 1;
    tag.depth = this.#open.length + 1;
    if (tag.depth > this.#limits.xmlDepth) checkDepth(this.#limits, tag.depth, this.#part);
    this.#sawRoot = true;
    this.#handler.open(name.local, tag);
    if (empty) {
      tag.textStart = tag.start;
      this.#handler.close(name.local, tag);
    } else {
      this.#open.push(name);
    }
    return at + 1;
  }

  #attribute(bytes: Buffer, nameStart: number): number {
    const tag = this.#tag;
    const end = bytes.length;
    let at = nameStart;
    while (at < end && ENDS_NAME[bytes[at]] === 0) at++;
    const nameEnd = at;
    while (at < end && bytes[at] <= SPACE) at++;
    if (at >= end) return MORE;
    if (bytes[at++] !== EQUALS || nameEnd === nameStart) throw new SyntaxError('an attribute is malformed');
    while (at < end && bytes[at] <= SPACE) at++;
    if (at >= end) return MORE;
    const quote = bytes[at++];
    if (quote !== QUOTE && quote !== APOSTROPHE) throw new SyntaxError('an attribute has no quotes');
    const valueStart = at;
    while (at < end && bytes[at] !== quote) at++;
    if (at >= end) return MORE;
    const index = tag.attributeCount++;
    tag.attributeNames[index] = this.#names.get(bytes, nameStart, nameEnd).local;
    tag.valueStarts[index] = valueStart;
    tag.valueEnds[index] = at;
    return at + 1;
  }

  #closeTag(bytes: Buffer, nameStart: number): number {
    const tag = this.#tag;
    const name = this.#open[this.#open.length - 1];
    if (name === undefined) throw new SyntaxError('a tag closes that never opened');
    let at = nameStart + name.bytes.length;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    if (at >= bytes.length) return MORE;
    if (bytes[at] !== GREATER || !spells(bytes, nameStart, name))
      throw new SyntaxError(`<${name.local}> is not closed`);
    tag.end = at + 1;
    tag.depth = this.#open.length;
    this.#open.pop();
    this.#handler.close(name.local, tag);
    return at + 1;
  }
}

export function checkDepth(limits: DecodeLimits, depth: number, part: string): void {
  checkLimit(limits, 'xmlDepth', depth, `Elements nest too deep in ${part}`);
}

/** Scans a whole document, or as much of it as the handler wants. */
export async function scanXml(
  chunks: AsyncIterable<Buffer>,
  handler: XmlHandler,
  limits: DecodeLimits,
  part: string,
  warnings?: Warnings,
): Promise<void> {
  const scanner = new XmlScanner(handler, limits, part, warnings);
  for await (const chunk of chunks) {
    scanner.write(chunk);
    if (handler.done) return;
  }
  scanner.end();
}
