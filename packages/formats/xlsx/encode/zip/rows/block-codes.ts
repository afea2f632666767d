import { canonicalCodes, codeLengths } from './huffman.js';

// A token is a byte, the end of the block, LENGTHS plus a match's length, or DISTANCES plus its distance's symbol.
export const END_OF_BLOCK = 256;
export const LENGTHS = 256;
export const DISTANCES = 512;
const DISTANCE_SYMBOLS = 30;
export const TOKENS = DISTANCES + DISTANCE_SYMBOLS;
export const LONGEST_MATCH = 255;

/** With up to seven bits that wait for their byte, this many fit a positive 32-bit integer. */
export const MOST_BITS = 24;
const MOST_DISTANCE_EXTRA_BITS = 13;
const LETTER_SYMBOLS = 286;
/** RFC 1951, section 3.2.7: the order in which the header gives the lengths of the code for code lengths. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const FOUR_BIT_CODES = canonicalCodes(Array(16).fill(4));

/** A run of bits as one integer: their number in the low five bits, and the bits above. */
export const run = (bits: number, count: number): number => (bits << 5) | count;

/** RFC 1951, section 3.2.5: a length's symbol, and the extra bits that follow it. */
function lengthSymbol(length: number): { symbol: number; extra: number; extraBits: number } {
  const value = length - 3;
  const extraBits = Math.max(0, 29 - Math.clz32(value));
  return { symbol: 257 + 4 * extraBits + (value >> extraBits), extra: value & ((1 << extraBits) - 1), extraBits };
}

/** Fills `runs` with each token's bits in the codes that suit `counts`. Gives the runs of a block header that states them. */
export function chooseCodes(counts: Int32Array, runs: Int32Array): number[] {
  const letterCounts = new Int32Array(LETTER_SYMBOLS);
  letterCounts.set(counts.subarray(0, END_OF_BLOCK));
  for (let length = 3; length <= LONGEST_MATCH; length++) {
    letterCounts[lengthSymbol(length).symbol] += counts[LENGTHS + length];
  }
  const letterLengths = codeLengths(letterCounts, 15);
  const letters = canonicalCodes(letterLengths);
  for (let token = 0; token <= END_OF_BLOCK; token++) runs[token] = run(letters[token], letterLengths[token]);
  for (let length = 3; length <= LONGEST_MATCH; length++) {
    const { symbol, extra, extraBits } = lengthSymbol(length);
    runs[LENGTHS + length] = run(letters[symbol] | (extra << letterLengths[symbol]), letterLengths[symbol] + extraBits);
  }

  const distanceLengths = codeLengths(counts.subarray(DISTANCES), MOST_BITS - MOST_DISTANCE_EXTRA_BITS);
  for (const [symbol, code] of canonicalCodes(distanceLengths).entries()) {
    runs[DISTANCES + symbol] = run(code, distanceLengths[symbol]);
  }

  // Every length takes four bits. A code fitted to them would save about a thousandth of the block.
  return [
    run(0, 1), // BFINAL
    run(2, 2), // BTYPE: dynamic codes
    run(LETTER_SYMBOLS - 257, 5), // HLIT
    run(DISTANCE_SYMBOLS - 1, 5), // HDIST
    run(HEADER_ORDER.length - 4, 4), // HCLEN
    ...HEADER_ORDER.map((symbol) => run(symbol < 16 ? 4 : 0, 3)),
    ...[...letterLengths, ...distanceLengths].map((length) => run(FOUR_BIT_CODES[length], 4)),
  ];
}
