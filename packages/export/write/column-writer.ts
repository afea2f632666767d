import { DAY_MS, type ErrorValue } from '../../core/index.js';
import {
  KIND_COUNT,
  LONG_LENGTH,
  type RecordForm,
  type SheetWriter,
  type StyleId,
  type StyleRegistry,
} from '../../sheet/index.js';
import { TYPE_CODES, VALUE_TYPES } from '../../table/index.js';
import { LONG, NULL, STYLED, TIME_TYPES, typeOfKind, VARIANT } from '../cells/index.js';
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

const PLAIN_CELLS: Partial<Record<number, RecordForm['cell']>> = {
  [TEXT]: 'text',
  [DIGITS]: 'digits',
  [DATE]: 'date',
  [NOTHING]: 'none',
};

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

  constructor(plan: ColumnPlan, column: number, registry: StyleRegistry, nullText: string | undefined) {
    this.#plan = plan;
    this.#column = column;
    this.#registry = registry;
    this.#nullText = plan.field.computed ? undefined : nullText;
  }

  /** Where the column's first record is, or 0 when the block has none for it. */
  startIn(block: Buffer): number {
    const { id } = this.#plan.field;
    return id < int32(block, 4) ? int32(block, 8 + id * 4) : 0;
  }

  /** What `write` does with a kind of record, where that is plain enough for a format to do it by itself. */
  formOf(kind: number): RecordForm | undefined {
    if (kind === STYLED || this.#plan.field.computed) return undefined;
    const action = this.#actions[kind] || this.#decide(kind);
    const cell = action === BOOLEAN ? (kind & VARIANT ? 'true' : 'false') : PLAIN_CELLS[action];
    return cell && { cell, style: this.#styles[kind] };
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

  /** Writes the record at `start`, and gives the position of the next. */
  write(out: CellTarget, block: Buffer, start: number): number {
    const column = this.#column;
    let at = start;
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
      if (action === DIGITS) out.digits(column, block, at, at + length, style);
      else if (action === TEXT) out.utf8(column, block, at, at + length, style);
      else if (action === RESPELL) out.number(column, Number(block.toString('latin1', at, at + length)) + 0, style);
      else out.error(column, block.toString('latin1', at, at + length) as ErrorValue, style);
      return at + length;
    }
    if (action <= TIME) {
      if (action === DATE) out.date(column, int32(block, at), int32(block, at + 4), style);
      else out.time(column, int32(block, at) * DAY_MS + int32(block, at + 4), style);
      return at + 8;
    }
    if (action === BOOLEAN) out.boolean(column, (kind & VARIANT) !== 0, style);
    else if (action === FLAG_NUMBER) out.number(column, kind & VARIANT ? 1 : 0, style);
    else if (action === NULL_TEXT) out.text(column, this.#nullText as string, style);
    else if (action === BLANK || own >= 0) out.blank(column, style);
    return at;
  }

  /** Writes a formula, with the record at `start` as its stored result. */
  writeFormula(out: SheetWriter, block: Buffer, start: number, text: string): number {
    if (this.#actions[NULL] === UNDECIDED) this.#decide(NULL);
    const catcher = new ResultCatcher(this.#styles[NULL]);
    const next = this.write(catcher, block, start);
    out.formula(this.#column, { text, result: catcher.result }, catcher.style);
    return next;
  }
}
