import { utf8LinePixels } from '../width/index.js';

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const SPACE_PIXELS = 3;
/** Viewers break lines a little earlier or later than we do, and a spare line is better than a hidden one. */
const SURE_SHARE = 0.95;
/** What a line may leave unused where a word is broken between any two characters. */
const CHARACTER_PIXELS = 8;

function nextOf(byte: number, bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== byte) at++;
  return at;
}

function paragraphLines(bytes: Buffer, start: number, end: number, width: number, most: number): number {
  if (end - start < 4 * width && utf8LinePixels(bytes, start, end) <= width) return 1;
  const sure = width * SURE_SHARE;
  const filled = Math.max(CHARACTER_PIXELS, sure - CHARACTER_PIXELS / 2);
  let lines = 1;
  let used = 0;
  for (let at = start; at < end && lines < most; ) {
    const wordEnd = nextOf(SPACE, bytes, at, end);
    let word = utf8LinePixels(bytes, at, wordEnd);
    if (used > 0 && used + word > sure) {
      lines++;
      used = 0;
    }
    if (word > width) {
      const whole = Math.ceil(word / filled) - 1;
      lines += whole;
      word -= whole * filled;
    }
    used += word + SPACE_PIXELS;
    at = wordEnd + 1;
  }
  return lines;
}

/** How many lines some UTF-8 takes when it wraps at `width`, in pixels of Calibri 11. Counting stops around `most`. */
export function countLines(bytes: Buffer, start: number, end: number, width: number, most: number): number {
  let lines = 0;
  for (let at = start; at <= end && lines < most; ) {
    const paragraphEnd = nextOf(LINE_FEED, bytes, at, end);
    lines += paragraphLines(bytes, at, paragraphEnd, width, most - lines);
    at = paragraphEnd + 1;
  }
  return lines;
}
