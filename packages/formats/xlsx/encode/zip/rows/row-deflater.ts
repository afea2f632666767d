import { chooseCodes, DISTANCES, END_OF_BLOCK, LENGTHS, LONGEST_MATCH, MOST_BITS, run, TOKENS } from './block-codes.js';

const WINDOW = 32 * 1024;
const HASH_BITS = 13;
/** The last bytes of a block start no match, so that the loop may read this far ahead. */
const MARGIN = 24;
/** Enough for a block's header and its end. */
const FRAME_BYTES = 256;
const SAMPLE_BYTES = 24 * 1024;
/** `</v>` and `</t>` as `getInt32` reads them. */
const VALUE_END = 0x3e762f3c;
const TEXT_END = 0x3e742f3c;
/** The twelve bytes from here are the point, the slash and the digits. */
const POINT = 0x2e;

/**
 * Deflates a sheet's rows, about three times as fast as zlib's level 2 and to fewer bytes. Any bytes come out right, but
 * only rows come out small.
 *
 * zlib searches at every byte, and finds the nearest cell. The best match is the cell above: all from the end of one
 * value to the start of the next is the same there, but for the end of the row's number. So this looks up the end of a
 * value by the column that follows it, tries the same distance again after the row's number, and never searches at a
 * digit. It takes one pass, since the codes are chosen from a sample.
 */
export class RowDeflater {
  /** By hash, where such bytes were last seen. */
  readonly #seen = new Int32Array(1 << HASH_BITS);
  readonly #counts = new Int32Array(TOKENS);
  readonly #runs = new Int32Array(TOKENS);
  #out = new DataView(new ArrayBuffer(0));
  /** The whole bytes in `#out`. The byte after them holds `#spareBits` bits. */
  #length = 0;
  #spareBits = 0;

  /** A deflate block that is not final and ends on a byte border. It depends on nothing but the input. */
  deflate(input: Uint8Array): Uint8Array<ArrayBuffer> {
    const room = 2 * input.length + FRAME_BYTES;
    if (this.#out.byteLength < room) this.#out = new DataView(new ArrayBuffer(room));
    this.#counts.fill(0);
    // This pass only counts. The last block's codes must have no say in it.
    this.#runs.fill(0);
    this.#length = 0;
    this.#putBlock(input.subarray(0, SAMPLE_BYTES));

    this.#length = 0;
    this.#spareBits = 0;
    for (const bits of chooseCodes(this.#counts, this.#runs)) this.#put(bits);
    this.#putBlock(input);
    this.#put(this.#runs[END_OF_BLOCK]);
    // An empty stored block, as in zlib's Z_SYNC_FLUSH: BFINAL and BTYPE, padding, LEN and NLEN.
    this.#put(run(0, 3));
    this.#put(run(0, -this.#spareBits & 7));
    this.#put(run(0, 16));
    this.#put(run(0xffff, 16));
    return new Uint8Array(this.#out.buffer.slice(0, this.#length));
  }

  #putBlock(input: Uint8Array): void {
    const view = new DataView(input.buffer, input.byteOffset, input.length);
    const stop = input.length - MARGIN;
    this.#seen.fill(-WINDOW - 1);
    let at = 0;
    if (input.length > 0) this.#put(this.#runs[input[at++]]);
    // V8 compiles a function that it enters often better than a loop that it has to enter midway.
    while (at < stop) at = this.#putTokens(view, at, Math.min(at + 8192, stop), stop);
    while (at < input.length) this.#put(this.#runs[input[at++]]);
  }

  /** The bits that wait for the rest of their byte. */
  get #spare(): number {
    return this.#out.getUint8(this.#length) & ((1 << this.#spareBits) - 1);
  }

  #put(bits: number): void {
    this.#out.setInt32(this.#length, this.#spare | ((bits >> 5) << this.#spareBits), true);
    const count = this.#spareBits + (bits & 31);
    this.#length += count >> 3;
    this.#spareBits = count & 7;
  }

  /**
   * Writes the tokens that start from `start` up to `end`, and gives where the last one ends. No match grows past `stop`.
   * `#put` is spelled out here, and `| 0` spares V8 its checks for overflow.
   */
  #putTokens(view: DataView, start: number, end: number, stop: number): number {
    const seen = this.#seen;
    const counts = this.#counts;
    const runs = this.#runs;
    const out = this.#out;
    let length = this.#length | 0;
    let spare = this.#spare | 0;
    let spareBits = this.#spareBits | 0;
    let distance = 1;
    let distanceToken = DISTANCES;
    let distanceRun = runs[DISTANCES];
    let at = start | 0;
    while (at < end) {
      const word = view.getInt32(at, true);
      let token = word & 255;
      let bits = 0;
      if ((token - POINT) >>> 0 < 12) {
        bits = runs[token];
        at = (at + 1) | 0;
        const second = (word >> 8) & 255;
        if ((second - POINT) >>> 0 < 12 && (bits & 31) <= MOST_BITS - 15) {
          const more = runs[second];
          bits = (bits + (more & 31)) | ((more >> 5) << ((bits & 31) + 5));
          counts[second] = (counts[second] + 1) | 0;
          at = (at + 1) | 0;
        }
      } else {
        let from = (at - distance) | 0;
        const endsValue = word === VALUE_END || word === TEXT_END;
        if (endsValue || view.getInt32(from, true) !== word) {
          // In `</v></c><c r="AB` and `</t></is></c><c r="AB`, the last four bytes name the column.
          const key = endsValue ? view.getInt32((at + (word === VALUE_END ? 12 : 17)) | 0, true) ^ word : word;
          const hash = Math.imul(key, 0x9e3779b1) >>> (32 - HASH_BITS);
          from = seen[hash];
          seen[hash] = at;
          if (((at - from) | 0) > WINDOW || view.getInt32(from, true) !== word) from = -1;
        }
        if (from < 0) {
          bits = runs[token];
          at = (at + 1) | 0;
        } else {
          if (((at - from) | 0) !== distance) {
            distance = (at - from) | 0;
            // RFC 1951, section 3.2.5.
            const value = (distance - 1) | 0;
            const extraBits = 30 - Math.clz32(value | 2);
            distanceToken = (DISTANCES + 2 * extraBits + (value >> extraBits)) | 0;
            const code = runs[distanceToken];
            distanceRun = (code + extraBits) | ((value & ((1 << extraBits) - 1)) << ((code & 31) + 5));
          }
          const limit = Math.min((at + LONGEST_MATCH - 7) | 0, stop);
          let next = (at + 4) | 0;
          let difference = view.getInt32(next, true) ^ view.getInt32((next - distance) | 0, true);
          while (difference === 0 && next < limit) {
            next = (next + 4) | 0;
            difference = view.getInt32(next, true) ^ view.getInt32((next - distance) | 0, true);
          }
          // The lowest bit that differs lies in the first byte that does.
          if (difference !== 0) next = (next + ((31 - Math.clz32(difference & -difference)) >> 3)) | 0;
          token = (LENGTHS + next - at) | 0;
          at = next;
          bits = runs[token];
          counts[token] = (counts[token] + 1) | 0;
          spare |= (bits >> 5) << spareBits;
          spareBits = (spareBits + (bits & 31)) | 0;
          out.setInt32(length, spare, true);
          length = (length + (spareBits >> 3)) | 0;
          spare >>= spareBits & 24;
          spareBits &= 7;
          token = distanceToken;
          bits = distanceRun;
        }
      }
      counts[token] = (counts[token] + 1) | 0;
      spare |= (bits >> 5) << spareBits;
      spareBits = (spareBits + (bits & 31)) | 0;
      out.setInt32(length, spare, true);
      length = (length + (spareBits >> 3)) | 0;
      spare >>= spareBits & 24;
      spareBits &= 7;
    }
    this.#length = length;
    this.#spareBits = spareBits;
    return at;
  }
}
