import { aBoolean, anything, aString, type Check, type Checks, listOf, RowcastError, shape } from '../../core/index.js';
import { LOOK_CHECKS, TABLE_CHECKS, type TableOptions as TableLook } from '../../export/index.js';
import { shorthand, type TotalFunction } from '../../sheet/index.js';
import type { CellStyle, CellValue } from '../cells/index.js';

export interface TableColumn {
  /** Default: the text in its header cell, else `Column1`, `Column2`... */
  header?: string;
  headerStyle?: CellStyle;
  /** For its data cells, under any style of their own. */
  style?: CellStyle;
  numberFormat?: string | number;
  /** For its empty data cells, such as `[@Price]*[@Count]`. A1 references are those of the first data row. */
  formula?: string;
  total?: TotalFunction;
  /** The stored result of `total`. Default: worked out from the cells, where all their values are known. */
  totalValue?: CellValue;
  /** Text in the totals row instead. */
  totalLabel?: string;
}

export interface TableOptions extends TableLook {
  /** Default: `Table1`, `Table2`... */
  name?: string;
  /** From the left. A string alone is a header. */
  columns?: readonly (string | TableColumn)[];
  /** Rows to write under the header. */
  data?: readonly (readonly CellValue[])[];
  /** Whether the first row is a header. Default: true. */
  header?: boolean;
  /** Default: true, where there is a header. */
  autofilter?: boolean;
  /** Whether the last row is for totals. Default: whether a column has `total` or `totalLabel`. */
  totals?: boolean;
}

const checkColumnFields = shape({
  header: LOOK_CHECKS.header,
  headerStyle: anything,
  style: anything,
  numberFormat: LOOK_CHECKS.numberFormat,
  formula: aString,
  total: LOOK_CHECKS.total,
  totalValue: anything,
  totalLabel: LOOK_CHECKS.totalLabel,
} satisfies Checks<TableColumn>);

const checkColumn: Check = (value, name) => {
  checkColumnFields(value, name);
  const { total, totalLabel, totalValue } = value as TableColumn;
  if (total === undefined ? totalValue === undefined : totalLabel === undefined) return;
  const fault = total ? 'both total and totalLabel. Put the label on another column' : 'a totalValue, but no total';
  throw new RowcastError('INVALID_OPTION', `${name} has ${fault}.`);
};

export const checkTableOptions: Check = shape({
  ...TABLE_CHECKS,
  columns: listOf(shorthand(LOOK_CHECKS.header, checkColumn)),
  data: listOf(listOf(anything)),
  header: aBoolean,
  autofilter: aBoolean,
  totals: aBoolean,
} satisfies Checks<TableOptions>);
