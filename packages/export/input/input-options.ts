import type { Converter } from '../../../adapters/rows/index.js';
import type { TableSource } from '../../table/index.js';
import { columnsIn, type SheetOptions } from '../options.js';

/** A table's options, with those for its source, which not every source applies. */
export interface InputOptions extends SheetOptions {
  converters?: readonly Converter[];
  index?: boolean;
  indexLabel?: string;
}

/** Whether a function of the user's will be shown the values. */
export function hasCallbacks(options: InputOptions): boolean {
  const { computed = [], rowStyle } = options;
  const inColumns = columnsIn(options).some(({ map, link }) => map || typeof link === 'function');
  return inColumns || rowStyle !== undefined || computed.some(({ value }) => value);
}

/** Whether single cells may get styles or links that the options do not list. */
export function hasCellStyles(source: TableSource, options: InputOptions): boolean {
  return (
    Boolean(source.styled || options.converters?.length) ||
    hasCallbacks(options) ||
    columnsIn(options).some(({ link }) => link)
  );
}

/** Why `index` or `indexLabel` can have no effect, if that is so. */
export function ignoredIndex(source: TableSource, { index, indexLabel }: InputOptions): string | undefined {
  if (source.indexed) {
    return index === false && indexLabel !== undefined
      ? 'indexLabel has no effect with index: false. Leave one of them out.'
      : undefined;
  }
  if (!index && indexLabel === undefined) return undefined;
  return `${index ? 'index' : 'indexLabel'} has no effect, as only a DataFrame has an index. Number the rows in the query or in the data.`;
}
