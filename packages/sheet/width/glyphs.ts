import { eastAsianWidth } from 'get-east-asian-width';

/** Pixels in Calibri 11 at 96 dots an inch, as Excel lays it out. */
const GLYPHS: Readonly<Record<number, string>> = {
  3: " '",
  4: 'Iijl,.:;`',
  5: 'Jfrt!-()[]{}',
  6: 'Lcsz"/\\',
  7: '0123456789EFSTYZagkvxy#$*+<=>?^_~|',
  9: 'ADGHUV',
  10: 'NOQ&',
  11: 'w%',
  12: 'MmæœюшщжфДЛФЫ',
  13: 'W@ÆŒЖМШЩЮ',
};
const DEFAULT_PIXELS = 8;
/** A full-width character is one em, which is 14.67 pixels. */
const WIDE_PIXELS = 15;
const EMOJI_PIXELS = 20;
const UNKNOWN = 255;

/** Filled on first sight of each character, for the two planes that hold nearly all text and emoji. */
const known = new Uint8Array(0x20000).fill(DEFAULT_PIXELS, 32, 127).fill(UNKNOWN, 127);
for (const [pixels, characters] of Object.entries(GLYPHS)) {
  for (const character of characters) known[character.charCodeAt(0)] = Number(pixels);
}

function lookUp(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  // This selector makes the narrow symbol before it an emoji.
  if (codePoint === 0xfe0f) return EMOJI_PIXELS - DEFAULT_PIXELS;
  if (/[\p{Mn}\p{Me}\p{Cf}\p{Cc}\p{Emoji_Modifier}]/u.test(character)) return 0;
  if (/\p{Regional_Indicator}/u.test(character)) return EMOJI_PIXELS / 2;
  if (/\p{Emoji_Presentation}/u.test(character)) return EMOJI_PIXELS;
  if (eastAsianWidth(codePoint) === 2) return WIDE_PIXELS;
  const base = character.normalize('NFD').charCodeAt(0);
  return base < 127 ? known[base] : DEFAULT_PIXELS;
}

function glyphPixels(codePoint: number): number {
  if (codePoint >= known.length) return eastAsianWidth(codePoint) === 2 ? WIDE_PIXELS : 0;
  if (known[codePoint] === UNKNOWN) known[codePoint] = lookUp(codePoint);
  return known[codePoint];
}

/** The longest line of a text in Calibri 11, without padding. */
export function linePixels(text: string): number {
  let widest = 0;
  let line = 0;
  for (let i = 0; i < text.length; i++) {
    const codePoint = text.codePointAt(i) as number;
    if (codePoint > 0xffff) i++;
    line = codePoint === 10 ? 0 : line + glyphPixels(codePoint);
    if (line > widest) widest = line;
  }
  return widest;
}

/** The same as `linePixels`, from valid UTF-8. */
export function utf8LinePixels(bytes: Uint8Array, start: number, end: number): number {
  let widest = 0;
  let line = 0;
  for (let at = start; at < end; ) {
    const lead = bytes[at++];
    if (lead === 10) {
      widest = Math.max(widest, line);
      line = 0;
    } else if (lead < 127) {
      line += known[lead];
    } else if (lead >= 0xc0) {
      const more = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      let codePoint = lead & (63 >> more);
      for (let i = 0; i < more; i++) codePoint = (codePoint << 6) | (bytes[at++] & 63);
      line += glyphPixels(codePoint);
    }
  }
  return Math.max(widest, line);
}

/** By byte of UTF-8. Their sum over a text is at least its `utf8LinePixels`, and equal to it for one line of ASCII. */
export const BYTE_PIXELS = Uint8Array.from({ length: 256 }, (_, byte) =>
  byte < 127 ? known[byte] : byte < 0xc0 ? 0 : EMOJI_PIXELS,
);
