import { describeValue, isUrl, RowcastError } from '../../core/index.js';
import { escapeUrl, isWebAddress } from '../../sheet/index.js';
import type { Vector } from '../../table/index.js';
import { type CallbackRows, callbackFailed, valueAt } from './callbacks.js';
import type { CellTexts } from './cell-text.js';
import type { Field } from './fields.js';

const PLACEHOLDER = /\{([^{}]+)\}/;

type AddressAt = (row: number) => string | null | undefined;

/** A row that lacks one of the pattern's values has no link. */
function patternAddresses(pattern: string, textsOf: (column: string) => CellTexts): AddressAt {
  const parts = pattern.split(PLACEHOLDER).map((part, index) => (index % 2 === 0 ? part : textsOf(part)));
  // An address is no use with its @ escaped, and there that sign cannot change where the link leads.
  const encode = /^mailto:/i.test(pattern)
    ? (text: string) => encodeURIComponent(text).replace('%40', '@')
    : encodeURIComponent;
  return (row) => {
    let address = '';
    for (const part of parts) {
      const text = typeof part === 'string' ? part : part(row);
      if (typeof part !== 'string' && !text) return undefined;
      address += typeof part === 'string' ? text : encode(text as string);
    }
    return address;
  };
}

function calledAddresses(field: Field, given: Vector | undefined, rows: CallbackRows): AddressAt {
  const { link } = field.options;
  return (row) => {
    try {
      const value = given ? valueAt(given, field.source?.column ?? field.column, row) : null;
      const result: unknown = typeof link === 'function' && link(value, rows.records[row], rows.index + row);
      const address = isUrl(result) ? result.href : result;
      if (!address || typeof address === 'string') return (address as string) || undefined;
      throw new RowcastError('INVALID_VALUE', `It must return a URL or nothing, not ${describeValue(address)}.`);
    } catch (cause) {
      throw callbackFailed('link', field.name, cause, rows, row);
    }
  };
}

export interface LinkInputs {
  /** The column's values as `map` sees them. A computed column has its results. */
  given: Vector | undefined;
  length: number;
  rows(): CallbackRows;
  /** The values of a column as they are written, so that a link shows nothing that `map` has masked. */
  textsOf(column: string): CellTexts;
}

/** Applies a column's `link` option. An empty cell has no link, as there would be nothing to click on. */
export function withLinks(field: Field, vector: Vector, { given, length, rows, textsOf }: LinkInputs): Vector {
  const { link } = field.options;
  if (link === false) return { ...vector, links: undefined };
  let addressAt: AddressAt;
  if (typeof link === 'string') addressAt = patternAddresses(link, textsOf);
  else addressAt = link === true ? textsOf(field.name) : calledAddresses(field, given, rows());
  const showsFormula = field.computed !== undefined && !field.computed.value;
  const links = Array.from({ length }, (_, row) => {
    const isEmpty = !showsFormula && (vector.starts[row] < 0 || vector.starts[row] === vector.ends[row]);
    if (isEmpty || vector.links?.[row]) return vector.links?.[row];
    const address = addressAt(row)?.trim();
    return address ? { target: isWebAddress(address) ? escapeUrl(address) : address } : undefined;
  });
  return { ...vector, links };
}
