import type { Style } from '../../sheet/index.js';
import type { Vector } from '../../table/index.js';
import type { SheetOptions } from '../options.js';
import { type CallbackRows, callbackFailed } from './callbacks.js';

type Styles = readonly (Style | undefined)[];

/** Runs `rowStyle`. It gives nothing if no row has a style. */
export function rowStylesOf(rowStyle: NonNullable<SheetOptions['rowStyle']>, rows: CallbackRows): Styles | undefined {
  let styles: (Style | undefined)[] | undefined;
  for (let row = 0; row < rows.length; row++) {
    try {
      const style = rowStyle(rows.records[row], rows.index + row);
      if (!style) continue;
      styles ??= new Array(rows.length).fill(undefined);
      styles[row] = rows.styles.get(style, undefined);
    } catch (cause) {
      throw callbackFailed('rowStyle', undefined, cause, rows, row);
    }
  }
  return styles;
}

export function blankVector(length: number): Vector {
  return { bytes: Buffer.alloc(0), starts: new Int32Array(length).fill(-1), ends: new Int32Array(length) };
}

/** Lays the rows' styles under those of a column's single cells. Its empty cells take them too. */
export function withRowStyles(
  vector: Vector | undefined,
  styles: Styles,
  { length, styles: pool }: CallbackRows,
): Vector {
  if (!vector) return { ...blankVector(length), styles };
  const own = vector.styles;
  if (!own) return { ...vector, styles };
  return {
    ...vector,
    styles: styles.map((style, row) => (style && own[row] ? pool.get(own[row], style) : (style ?? own[row]))),
  };
}
