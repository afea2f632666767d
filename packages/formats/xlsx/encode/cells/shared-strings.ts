import { ByteBuffer, MAX_COLUMNS } from '../../../../core/index.js';
import { NAMESPACES } from '../markup.js';
import { appendTextElement } from './escape-text.js';
import { StringTable } from './string-table.js';

const CAP_BYTES = 8 * 1024 * 1024;
/** A column is judged after this many look-ups... */
const TRIAL = 256;
/** ...and repeats if at least this many found their text. */
const ENOUGH_HITS = 32;
/** One that does not goes without look-ups for this many cells. */
const REST = 32 * TRIAL;
/** No UTF-8 holds this byte, so it can mark an entry that is markup already. */
const MARKUP = 0xff;
const CHUNK_BYTES = 32 * 1024;

/**
 * Decides which text is shared. Up to half the cap all text is, since some viewers show inline strings blank. The
 * other half is kept for columns that repeat, and the rest are hardly looked up any more.
 */
export class SharedStrings {
  readonly #table = new StringTable();
  readonly #cap: number;
  /** By column: the look-ups of this trial, or minus the cells that are left to rest. */
  readonly #lookUps = new Int16Array(MAX_COLUMNS);
  readonly #hits = new Int16Array(MAX_COLUMNS);
  #uses = 0;

  constructor(cap = CAP_BYTES) {
    this.#cap = cap;
  }

  get count(): number {
    return this.#table.count;
  }

  /** Forgets how the last sheet's columns behaved. */
  startSheet(): void {
    this.#lookUps.fill(0);
    this.#hits.fill(0);
  }

  /** The number of some UTF-8 in the table, or -1 if it is to be written inline. */
  indexOf(column: number, bytes: Buffer, start: number, end: number): number {
    const table = this.#table;
    const roomy = table.memory <= this.#cap / 2;
    const index = roomy ? table.find(bytes, start, end, this.#cap) : this.#findOnTrial(column, bytes, start, end);
    if (index >= 0) this.#uses++;
    return index;
  }

  /** Speeds up the look-ups of `count` texts, whose starts and ends are in `spans`. It overwrites those. */
  prefetch(bytes: Buffer, spans: Int32Array, count: number): void {
    this.#table.prefetch(bytes, spans, count);
  }

  #findOnTrial(column: number, bytes: Buffer, start: number, end: number): number {
    const lookUps = ++this.#lookUps[column];
    if (lookUps <= 0) return -1;
    const known = this.#table.count;
    const index = this.#table.find(bytes, start, end, this.#cap);
    if (index >= 0 && index < known) this.#hits[column]++;
    if (lookUps === TRIAL) {
      this.#lookUps[column] = this.#hits[column] < ENOUGH_HITS ? -REST : 0;
      this.#hits[column] = 0;
    }
    return index;
  }

  /** The same for the `<r>` elements of rich text. */
  indexOfRuns(column: number, xml: string): number {
    const bytes = Buffer.from(` ${xml}`).fill(MARKUP, 0, 1);
    return this.indexOf(column, bytes, 0, bytes.length);
  }

  /** The `<si>` elements, in chunks that are good until the next. */
  *items(indent: boolean): Generator<Uint8Array> {
    const out = new ByteBuffer();
    const { bytes, starts, ends } = this.#table.list();
    for (let index = 0; index < starts.length; index++) {
      const start = starts[index];
      const end = ends[index];
      out.text(indent ? '\n  <si>' : '<si>');
      if (end > start && bytes[start] === MARKUP) out.copy(bytes, start + 1, end);
      else appendTextElement(out, bytes, start, end);
      out.text('</si>');
      if (out.length < CHUNK_BYTES) continue;
      yield out.view();
      out.length = 0;
    }
    yield out.view();
  }

  *xml(indent: boolean): Generator<string | Uint8Array> {
    yield `<sst xmlns="${NAMESPACES.main}" count="${this.#uses}" uniqueCount="${this.count}">`;
    yield* this.items(indent);
    yield '</sst>';
  }
}
