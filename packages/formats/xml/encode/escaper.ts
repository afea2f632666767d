import type { Place, Warnings } from '../../../core/index.js';
import { type Charset, escapeXml } from '../../shared/index.js';
import { type Markup, type MarkupBuffer, toMarkup } from './markup-buffer.js';

const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const NOT_ALPHANUMERIC = /[^\w ]/gu;

const PLAIN = 0;
const ENTITY = 1;
/** The first byte of a character that the encoding may lack, or that XML may forbid. */
const LOOK = 2;
const FORBIDDEN_BYTE = 3;

const ENTITIES: Markup[] = [];
for (const character of '&<>"\t\n\r') ENTITIES[character.charCodeAt(0)] = toMarkup(escapeXml(character));

function codePointAt(bytes: Buffer, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const following = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  let code = lead & (0x3f >> following);
  for (let i = 1; i <= following; i++) code = (code << 6) | (bytes[at + i] & 63);
  return code;
}

function codePointName(character: string): string {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Makes text fit for XML in one encoding. */
export class Escaper {
  readonly #charset: Charset;
  readonly #warnings: Warnings;
  readonly #kinds = new Uint8Array(256);

  constructor(charset: Charset, warnings: Warnings) {
    this.#charset = charset;
    this.#warnings = warnings;
    for (let byte = 0; byte < 0x80; byte++) {
      if (ENTITIES[byte]) this.#kinds[byte] = ENTITY;
      else if (byte < 32) this.#kinds[byte] = FORBIDDEN_BYTE;
      else if (!charset.has(byte)) this.#kinds[byte] = LOOK;
    }
    if (charset.unicode) this.#kinds[0xef] = LOOK;
    else this.#kinds.fill(LOOK, 0xc0);
  }

  /** Any text, for an element or an attribute. What it has to change is reported. */
  escape(text: string, place: Place = {}): string {
    const forbidden = text.match(FORBIDDEN)?.[0];
    if (forbidden) {
      const message = `XML cannot hold the character ${codePointName(forbidden)}, so it is replaced by U+FFFD.`;
      this.#warnings.add('CHARACTER_REPLACED', message, place);
    }
    const escaped = escapeXml(forbidden ? text.replace(FORBIDDEN, '\ufffd') : text);
    if (this.#charset.unicode) return escaped;
    let lacking: string | undefined;
    const encodable = escaped.replace(NOT_ALPHANUMERIC, (character) => {
      const code = character.codePointAt(0) ?? 0;
      if (this.#charset.has(code)) return character;
      lacking ??= character;
      return `&#${code};`;
    });
    if (lacking) {
      const message = `${this.#charset.name} lacks the character ${codePointName(lacking)}, so it is written as a character reference.`;
      this.#warnings.add('CHARACTER_ESCAPED', message, place);
    }
    return encodable;
  }

  /** Appends what `escape` would give for valid UTF-8, unless there is something to report: then it appends nothing. */
  tryAppend(out: MarkupBuffer, source: Buffer, start: number, end: number): boolean {
    const kinds = this.#kinds;
    const before = out.length;
    let bytes = out.reserve(end - start);
    let at = before;
    for (let i = start; i < end; i++) {
      const byte = source[i];
      const kind = kinds[byte];
      if (kind === PLAIN || (kind === LOOK && this.#holds(codePointAt(source, i)))) {
        bytes[at++] = byte;
      } else if (kind === ENTITY) {
        out.length = at;
        out.markup(ENTITIES[byte]);
        bytes = out.reserve(end - i);
        at = out.length;
      } else {
        out.length = before;
        return false;
      }
    }
    out.length = at;
    return true;
  }

  #holds(code: number): boolean {
    return code !== 0xfffe && code !== 0xffff && this.#charset.has(code);
  }
}
