import { endianness } from 'node:os';
import { releaseBuffer } from '../../../../core/index.js';

/** An entry is its number, its length and its hash, then its bytes, padded to a multiple of four. */
const HEADER_WORDS = 3;
/** A slot has an entry's position in words in its low bits, which limits the table to 16 MB, and part of its hash above. */
const POSITION_MASK = (1 << 22) - 1;
/** With at most half of them in use. */
const SLOT_BYTES_PER_ENTRY = 8;
/** Text made to collide could otherwise make every look-up walk the whole table. */
const MOST_PROBES = 64;
const SMALL_WORDS = 128 * 1024;

const entryWords = (length: number): number => HEADER_WORDS + ((length + 3) >> 2);

/** An array that has been outgrown is old by then, and would stay until the export ends. */
function discard(array: Int32Array): void {
  if (array.length >= SMALL_WORDS / 4) releaseBuffer(array);
}

/**
 * Numbers distinct runs of bytes, in typed arrays that cost the garbage collector nothing. A large table's time goes
 * to cache misses, so a look-up touches only two places: its slot and its entry.
 */
export class StringTable {
  count = 0;
  #words = new Int32Array(1024);
  /** Where the next entry goes. Position 0 is left out, so that an empty slot is 0. */
  #end = 1;
  #slots = new Int32Array(256);
  /** The bytes that are being looked up, as words. */
  #key = new Int32Array(64);

  get memory(): number {
    return this.#end * 4 + this.count * SLOT_BYTES_PER_ENTRY;
  }

  /** The number of these bytes. New ones are added if `memory` then stays within `room`; else the result is -1. */
  find(bytes: Buffer, start: number, end: number, room: number): number {
    const length = end - start;
    const size = (length + 3) >> 2;
    const hash = this.#load(bytes, start, end);
    const key = this.#key;
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      let slot = slots[(hash + probe) & mask];
      // A new entry is compared like any other, or V8 would compile this again when a text first repeats.
      if (slot === 0) slot = this.#add((hash + probe) & mask, hash, length, room);
      if (slot === 0) return -1;
      const words = this.#words;
      const at = slot & POSITION_MASK;
      if (((slot ^ hash) & ~POSITION_MASK) !== 0 || words[at + 1] !== length) continue;
      let k = 0;
      while (k < size && words[at + HEADER_WORDS + k] === key[k]) k++;
      if (k === size) return words[at];
    }
    return -1;
  }

  /**
   * Brings the slots and entries of texts that are about to be looked up into the processor's cache, and changes
   * nothing. Loads that follow each other closely wait for memory together. `spans` holds each text's start and end.
   */
  prefetch(bytes: Buffer, spans: Int32Array, count: number): void {
    const slots = this.#slots;
    const words = this.#words;
    for (let i = 0; i < count; i++) spans[i] = this.#load(bytes, spans[2 * i], spans[2 * i + 1]) & (slots.length - 1);
    for (let i = 0; i < count; i++) spans[i] = slots[spans[i]] & POSITION_MASK;
    // An entry may lie across two cache lines. Storing the sum keeps V8 from dropping the loads.
    for (let i = 0; i < count; i++) spans[i] = words[spans[i]] + words[Math.min(spans[i] + 8, words.length - 1)];
  }

  /** Every entry's bytes, and where each starts and ends in them. */
  list(): { bytes: Buffer; starts: Int32Array; ends: Int32Array } {
    const words = this.#words;
    const starts = new Int32Array(this.count);
    const ends = new Int32Array(this.count);
    for (let at = 1, index = 0; at < this.#end; at += entryWords(words[at + 1]), index++) {
      starts[index] = (at + HEADER_WORDS) * 4;
      ends[index] = starts[index] + words[at + 1];
    }
    const bytes = Buffer.from(words.buffer, 0, this.#end * 4);
    return { bytes: endianness() === 'LE' ? bytes : Buffer.from(bytes).swap32(), starts, ends };
  }

  /** Makes the bytes the key, and gives their hash. */
  #load(bytes: Buffer, start: number, end: number): number {
    const size = (end - start + 3) >> 2;
    if (size > this.#key.length) this.#key = new Int32Array(size * 2);
    const key = this.#key;
    let hash = end - start;
    for (let k = 0, i = start; k < size; k++, i += 4) {
      let word = 0;
      if (i + 4 <= end) word = bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
      else for (let j = end - 1; j >= i; j--) word = (word << 8) | bytes[j];
      key[k] = word;
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 16);
  }

  /** Enters the key at an empty slot, and gives what that slot then holds: 0 if there is no room. */
  #add(index: number, hash: number, length: number, room: number): number {
    if (this.memory + entryWords(length) * 4 > room) return 0;
    const at = this.#end;
    this.#end += entryWords(length);
    if (this.#end > this.#words.length) this.#growWords(room);
    const words = this.#words;
    words[at] = this.count++;
    words[at + 1] = length;
    words[at + 2] = hash;
    for (let k = 0; k * 4 < length; k++) words[at + HEADER_WORDS + k] = this.#key[k];
    const slot = (hash & ~POSITION_MASK) | at;
    this.#slots[index] = slot;
    if (this.count * 2 > this.#slots.length) this.#growSlots();
    return slot;
  }

  /** The system backs only the pages that are touched, so one large step takes less memory than many copies. */
  #growWords(room: number): void {
    const larger = new Int32Array(this.#end < SMALL_WORDS ? this.#end * 2 : room >> 2);
    larger.set(this.#words);
    discard(this.#words);
    this.#words = larger;
  }

  #growSlots(): void {
    const words = this.#words;
    const slots = new Int32Array(this.#slots.length * 2);
    for (let at = 1; at < this.#end; at += entryWords(words[at + 1])) {
      const hash = words[at + 2];
      let index = hash & (slots.length - 1);
      while (slots[index] !== 0) index = (index + 1) & (slots.length - 1);
      slots[index] = (hash & ~POSITION_MASK) | at;
    }
    discard(this.#slots);
    this.#slots = slots;
  }
}
