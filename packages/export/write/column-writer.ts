import { DAY_MS, type ErrorValue } from '../../core/index.js';
import type { SheetWriter, StyleId, StyleRegistry } from '../../sheet/index.js';
import { TYPE_CODES, VALUE_TYPES } from '../../table/index.js';
import { KIND_COUNT, LONG, LONG_LENGTH, NULL, STYLED, TIME_TYPES, typeOfKind, VARIANT } from '../cells/index.js';
import { NUMBER_TYPES } from '../input/index.js';
import { type ColumnPlan, LINK_STYLE } from '../plan/index.js';
import { type CellTarget, ResultCatcher } from './result-catcher.js';

// What to do with a kind of record. Those up to ERROR hold bytes.
const UNDECIDED = 0;
const TEXT = 1;
const DIGITS = 2;
const RESPELL = 3;
const ERROR = 4;
const DATE = 5;
const TIME = 6;
const BOOLEAN = 7;
const FLAG_NUMBER = 8;
const NOTHING = 9;
const BLANK = 10;
const NULL_TEXT = 11;

function int32(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Writes one column's records (see kinds.ts) as cells. What to do is decided once for each kind. */
export class ColumnWriter {
  readonly #plan: ColumnPlan;
  readonly #column: number;
  readonly #registry: StyleRegistry;
  readonly #nullText: string | undefined;
  readonly #actions = new Uint8Array(KIND_COUNT);
  readonly #styles = new Int32Array(KIND_COUNT);
  readonly #ownStyles = new Map<number, StyleId>();
  /** The next record in the block, or 0 when the block has none for this column. */
  #at = 0;

  constructor(plan: ColumnPlan, column: number, registry: StyleRegistry, nullText: string | undefined) {
    this.#plan = plan;
    this.#column = column;
    this.#registry = registry;
    this.#nullText = plan.field.computed ? undefined : nullText;
  }

  startBlock(block: Buffer): void {
    const { id } = this.#plan.field;
    this.#at = id < int32(block, 4) ? int32(block, 8 + id * 4) : 0;
  }

  /** Registers every style that this column could come to need, for a format that declares them before its cells. */
  registerAllStyles(): void {
    for (const code of VALUE_TYPES.keys())
      for (const flags of [0, VARIANT, LONG]) {
        this.#decide(code | flags);
        // Any row may hold a link().
        this.#registry.add(this.#plan.styleOf(code | flags, LINK_STYLE));
      }
    this.#decide(NULL);
  }

  #styleOf(kind: number, own?: number): StyleId {
    const plan = this.#plan;
    const style = own === undefined ? undefined : plan.scanner.styled[own].style;
    if (kind !== NULL) return this.#registry.add(plan.styleOf(kind, style));
    if (this.#nullText === undefined && style === undefined) return this.#registry.add(plan.style);
    return this.#registry.add(plan.styleOf(TYPE_CODES.text | (this.#nullText?.includes('\n') ? VARIANT : 0), style));
  }

  #actionOf(kind: number): number {
    const plan = this.#plan;
    if (kind === NULL) return this.#nullText !== undefined ? NULL_TEXT : plan.stylesBlanks ? BLANK : NOTHING;
    const type = typeOfKind(kind);
    if (type === 'boolean') return plan.flagsAsNumbers ? FLAG_NUMBER : BOOLEAN;
    if (type === 'error') return ERROR;
    if (TIME_TYPES.has(type)) return type === 'time' || type === 'duration' ? TIME : DATE;
    if (!NUMBER_TYPES.has(type) || plan.asText(kind)) return TEXT;
    return kind & VARIANT ? RESPELL : DIGITS;
  }

  #decide(kind: number): number {
    this.#styles[kind] = this.#styleOf(kind);
    this.#actions[kind] = this.#actionOf(kind);
    return this.#actions[kind];
  }

  #ownStyle(kind: number, own: number): StyleId {
    const key = own * KIND_COUNT + kind;
    const style = this.#ownStyles.get(key) ?? this.#styleOf(kind, own);
    this.#ownStyles.set(key, style);
    return style;
  }

  /** Writes the next record. */
  write(out: CellTarget, block: Buffer): void {
    const column = this.#column;
    let at = this.#at;
    let kind = at === 0 ? NULL : block[at++];
    let own = -1;
    if (kind === STYLED) {
      own = int32(block, at);
      kind = block[at + 4];
      at += 5;
    }
    let action = this.#actions[kind];
    if (action === UNDECIDED) action = this.#decide(kind);
    const style = own < 0 ? this.#styles[kind] : this.#ownStyle(kind, own);

    if (action <= ERROR) {
      let length = block[at++];
      if (length === LONG_LENGTH) {
        length = int32(block, at);
        at += 4;
      }
      this.#at = at + length;
      if (action === DIGITS) out.digits(column, block, at, at + length, style);
      else if (action === TEXT) out.utf8(column, block, at, at + length, style);
      else if (action === RESPELL) out.number(column, Number(block.toString('latin1', at, at + length)) + 0, style);
      else out.error(column, block.toString('latin1', at, at + length) as ErrorValue, style);
    } else if (action <= TIME) {
      this.#at = at + 8;
      if (action === DATE) out.date(column, int32(block, at), int32(block, at + 4), style);
      else out.time(column, int32(block, at) * DAY_MS + int32(block, at + 4), style);
    } else {
      this.#at = at;
      if (action === BOOLEAN) out.boolean(column, (kind & VARIANT) !== 0, style);
      else if (action === FLAG_NUMBER) out.number(column, kind & VARIANT ? 1 : 0, style);
      else if (action === NULL_TEXT) out.text(column, this.#nullText as string, style);
      else if (action === BLANK || own >= 0) out.blank(column, style);
    }
  }

  /** Writes a formula, with the next record as its stored result. */
  writeFormula(out: SheetWriter, block: Buffer, text: string): void {
    if (this.#actions[NULL] === UNDECIDED) this.#decide(NULL);
    const catcher = new ResultCatcher(this.#styles[NULL]);
    this.write(catcher, block);
    out.formula(this.#column, { text, result: catcher.result }, catcher.style);
  }
}
