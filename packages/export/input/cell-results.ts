import { isDate } from 'node:util/types';
import type { Conversion } from '../../../adapters/rows/index.js';
import { DAY_MS, isPlainObject, isPromise, isRecord } from '../../core/index.js';
import { checkStyle, mergeStyles, type Style } from '../../sheet/index.js';
import { type Column, type Vector, VectorBuilder, valueTypeAt } from '../../table/index.js';

/** Whether a callback's result is `{ value, style }`. Any other object is a value. */
export function isConversion(result: unknown): result is Conversion {
  if (!isPlainObject(result)) return false;
  const keys = Object.keys(result);
  const known = keys.length > 0 && keys.every((key) => key === 'value' || key === 'style');
  return known && (!result.style || isRecord(result.style));
}

/** Makes equal styles one object, since each that the look-ahead meets takes memory, and callbacks make new ones. */
export class StylePool {
  readonly #styles = new Map<string, Style>();

  /** `style` on top of `under`. */
  get(style: Style, under: Style | undefined): Style {
    const key = JSON.stringify(under ? [under, style] : style);
    let pooled = this.#styles.get(key);
    if (!pooled) {
      checkStyle(style, 'style');
      pooled = structuredClone(under ? mergeStyles(under, style) : style);
      this.#styles.set(key, pooled);
    }
    return pooled;
  }
}

/** Gathers what a callback gives for one column of a batch. A cell keeps its style and link unless it gets others. */
export class CellResults {
  readonly #builder = new VectorBuilder('mixed');
  readonly #given: Vector | undefined;
  readonly #column: Column;
  readonly #pool: StylePool;
  readonly #kept = new Set<number>();

  constructor(given: Vector | undefined, column: Column, pool: StylePool) {
    this.#given = given;
    this.#column = column;
    this.#pool = pool;
  }

  /** Adds the value as it came, with its bytes, and so its type and every digit. */
  keep(): void {
    const builder = this.#builder;
    const given = this.#given;
    const i = builder.length;
    if (!given || given.starts[i] < 0) {
      builder.null();
      return;
    }
    builder.utf8(given.bytes, given.starts[i], given.ends[i]);
    builder.as(valueTypeAt(given, i, this.#column));
    if (given.repaired || given.links) this.#kept.add(i);
  }

  add(value: unknown): void {
    const builder = this.#builder;
    const given = this.#given;
    const i = builder.length;
    // Nobody will wait for a promise, so its failure must not bring the process down.
    if (isPromise(value)) value.catch(() => {});
    // Such a column's values came as dates whose UTC fields show the clock, so they go back the same way.
    const declared = this.#column.type;
    const type = given && given.starts[i] >= 0 && declared !== 'mixed' ? valueTypeAt(given, i, this.#column) : declared;
    if ((type !== 'date' && type !== 'timestamp') || !isDate(value) || Number.isNaN(value.getTime())) {
      builder.value(value);
    } else if (type === 'date' && value.getTime() % DAY_MS === 0) {
      builder.date(value.getTime() / DAY_MS);
      builder.as('date');
    } else {
      builder.timestamp(value.getTime());
      builder.as('timestamp');
    }
  }

  /** Styles the last cell. */
  style(style: Style): void {
    this.#builder.style(this.#pool.get(style, this.#given?.styles?.[this.#builder.length - 1]));
  }

  finish(): Vector {
    const { length } = this.#builder;
    const vector = this.#builder.finish();
    const given = this.#given;
    const over = <T>(own?: readonly T[], under?: readonly T[]): readonly T[] | undefined =>
      own && under ? Array.from({ length }, (_, i) => own[i] ?? under[i]) : (own ?? under);
    // A callback that was shown the link itself and gave something else has replaced it, perhaps to mask its address.
    const stays = (i: number): boolean =>
      this.#kept.has(i) || (vector.starts[i] >= 0 && typeof given?.values?.[i] !== 'object');
    const links = given?.links?.map((link, i) => (stays(i) ? link : undefined));
    const repaired = given?.repaired?.filter((i) => this.#kept.has(i));
    return {
      ...vector,
      styles: over(vector.styles, given?.styles),
      links: over(vector.links, links),
      repaired: repaired ? [...repaired, ...(vector.repaired ?? [])] : vector.repaired,
    };
  }
}
