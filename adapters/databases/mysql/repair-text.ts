import type { Column, Vector } from '../../../packages/table/index.js';

/** In UTF-8 a surrogate is 0xED, then 0xA0 to 0xBF, then a third byte. */
function nextSurrogate(bytes: Buffer, from: number): number {
  let at = bytes.indexOf(0xed, from);
  while (at >= 0 && (bytes[at + 1] & 0xe0) !== 0xa0) at = bytes.indexOf(0xed, at + 1);
  return at;
}

function unitAt(bytes: Buffer, at: number): number {
  return 0xd000 | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63);
}

/** Mends one value in place. Gives its new end, and whether a lone surrogate had to become U+FFFD. */
function mend(bytes: Buffer, start: number, end: number): [number, boolean] {
  const value = bytes.subarray(start, end);
  let text = '';
  let from = 0;
  for (let at = nextSurrogate(value, 0); at >= 0; at = nextSurrogate(value, from)) {
    text += value.toString('utf8', from, at) + String.fromCharCode(unitAt(value, at));
    from = at + 3;
  }
  if (from === 0) return [end, false];
  text += value.toString('utf8', from);
  return [start + value.write(text), !text.isWellFormed()];
}

/**
 * The server lets surrogates into its UTF-8, which no reader of our files accepts. That is how `mysql2` stores an emoji
 * over a `utf8` (three-byte) connection. Pairs are joined, and lone ones replaced.
 */
export function repairText(vectors: Vector[], columns: readonly Column[]): Vector[] {
  const texts = vectors.filter((_, column) => columns[column].type === 'text');
  // The text vectors share their bytes, so one search clears a whole batch.
  if (texts.length === 0 || nextSurrogate(texts[0].bytes, 0) < 0) return vectors;
  for (const vector of texts) {
    const { bytes, starts, ends } = vector;
    const repaired: number[] = [];
    for (let row = 0; row < starts.length; row++) {
      if (starts[row] < 0) continue;
      const [end, lossy] = mend(bytes, starts[row], ends[row]);
      ends[row] = end;
      if (lossy) repaired.push(row);
    }
    if (repaired.length > 0) vector.repaired = repaired;
  }
  return vectors;
}
