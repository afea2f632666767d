import {
  aBoolean,
  aFunction,
  aNumber,
  anInteger,
  aString,
  booleanOr,
  type Check,
  type Checks,
  inCode,
  invalidOption,
  isRecord,
  listOf,
  MAX_COLUMNS,
  MAX_HEADER_LENGTH,
  MAX_ROWS,
  MAX_TEXT_LENGTH,
  oneOf,
  optionName,
  RowcastError,
  recordOf,
  shape,
  TimeZone,
} from '../core/index.js';
import {
  checkChartOptions,
  checkConditionalRule,
  checkNoteText,
  checkNumberFormat,
  checkRangeName,
  checkSheetName,
  checkStyle,
  checkValidation,
  isWebAddress,
  normalizeFormula,
  parseAddress,
  SHEET_SETTING_CHECKS,
  shorthand,
  TOTAL_FUNCTIONS,
  tableStyleName,
} from '../sheet/index.js';
import { VALUE_TYPES } from '../table/index.js';
import type { ColumnOptions, ComputedColumn, SheetOptions, TableOptions } from './options.js';

const OUTPUT_TYPES = ['number', ...VALUE_TYPES.filter((type) => type !== 'binary' && type !== 'error')];
const aWidth = aNumber(0, 255);

/** A string that `parse` takes without throwing. */
function parsedBy(parse: (text: string) => unknown): Check {
  return (value, name) => {
    aString(value, name);
    parse(value as string);
  };
}

function textUpTo(most: number): Check {
  return (value, name) => {
    aString(value, name);
    const { length } = value as string;
    if (length <= most) return;
    throw new RowcastError(
      'LIMIT_EXCEEDED',
      `${name} has ${length} characters, and Excel takes at most ${most}. Shorten it.`,
    );
  };
}

const aHeader: Check = (value, name) => {
  textUpTo(MAX_HEADER_LENGTH)(value, name);
  if (value === '') invalidOption(name, 'at least one character', value);
};

function withOneTotal(check: Check): Check {
  return (value, name) => {
    check(value, name);
    const { total, totalLabel } = value as ColumnOptions;
    if (total === undefined || totalLabel === undefined) return;
    throw new RowcastError('INVALID_OPTION', `${name} has both total and totalLabel. Put the label on another column.`);
  };
}

const checkLink: Check = (value, name) => {
  if (['boolean', 'function'].includes(typeof value) || (typeof value === 'string' && isWebAddress(value))) return;
  invalidOption(
    name,
    `true${inCode(', a function,')} or a pattern that starts with https://, http:// or mailto:`,
    value,
  );
};

/** The columns are not known yet, so any range stands in for each. */
const checkChart: Check = (value, name) => {
  const standIn = (column: unknown): unknown => (typeof column === 'string' ? 'A1' : column);
  const withRanges = (part: unknown): unknown => {
    if (!isRecord(part)) return standIn(part);
    if (isRecord(part.name)) invalidOption(`The name of a series of ${name}`, 'a string', part.name);
    const series = Array.isArray(part.series) && { series: part.series.map(withRanges) };
    return {
      ...part,
      ...series,
      ...('values' in part && { values: standIn(part.values) }),
      categories: standIn(part.categories),
    };
  };
  checkChartOptions(isRecord(value) ? withRanges(value) : value, name);
};

export const LOOK_CHECKS: Checks<Omit<ColumnOptions, 'type' | 'dateUnit' | 'map'>> = {
  header: aHeader,
  numberFormat: checkNumberFormat,
  width: aWidth,
  hidden: aBoolean,
  style: checkStyle,
  headerStyle: checkStyle,
  conditionalFormat: (value, name) =>
    (Array.isArray(value) ? listOf(checkConditionalRule) : checkConditionalRule)(value, name),
  wrap: aBoolean,
  validation: checkValidation,
  group: aHeader,
  note: checkNoteText,
  link: checkLink,
  total: oneOf(Object.keys(TOTAL_FUNCTIONS)),
  totalLabel: textUpTo(MAX_HEADER_LENGTH),
};
export const COLUMN_CHECKS: Checks<ColumnOptions> = {
  ...LOOK_CHECKS,
  type: oneOf(OUTPUT_TYPES),
  dateUnit: oneOf(['seconds', 'milliseconds', 'julian']),
  map: aFunction,
};
export const COMPUTED_CHECKS: Checks<ComputedColumn> = {
  ...LOOK_CHECKS,
  formula: parsedBy(normalizeFormula),
  value: aFunction,
};
export const TABLE_CHECKS: Checks<TableOptions> = {
  name: parsedBy((name) => checkRangeName(name, 'table')),
  style: parsedBy(tableStyleName),
  bandedRows: aBoolean,
  bandedColumns: aBoolean,
  firstColumn: aBoolean,
  lastColumn: aBoolean,
};

const checkAutofit: Check = (value, name) => {
  shape({ minWidth: aWidth, maxWidth: aWidth })(value, name);
  const { minWidth = 0, maxWidth = Infinity } = value as { minWidth?: number; maxWidth?: number };
  if (minWidth > maxWidth)
    invalidOption(`${name}.minWidth`, `at most ${optionName('autofit.maxWidth')}, ${maxWidth}`, minWidth);
};

const checkFormats = shape(Object.fromEntries(OUTPUT_TYPES.map((type) => [type, checkNumberFormat])));
const aRow = anInteger(0, MAX_ROWS - 1);
const aColumn = anInteger(0, MAX_COLUMNS - 1);

export const SHEET_OPTION_CHECKS: Checks<SheetOptions> = {
  ...SHEET_SETTING_CHECKS,
  sheet: parsedBy(checkSheetName),
  select: (value, name) => {
    listOf(aString)(value, name);
    if ((value as string[]).length === 0)
      throw new RowcastError('INVALID_OPTION', `${name} needs at least one column.`);
  },
  omit: listOf(aString),
  // A theme that is an object has been merged with the options by now.
  theme: oneOf(['report']),
  headers: (value, name) => typeof value === 'function' || oneOf(['humanized'])(value, name),
  style: checkStyle,
  headerStyle: checkStyle,
  rowStyle: aFunction,
  wrap: aBoolean,
  columnComments: aBoolean,
  splitBy: aString,
  charts: listOf(checkChart),
  columns: recordOf(withOneTotal(shape(COLUMN_CHECKS))),
  computed: listOf(withOneTotal(shape(COMPUTED_CHECKS, ['header', 'formula']))),
  formats: booleanOr(checkFormats),
  table: booleanOr(shape(TABLE_CHECKS)),
  header: aBoolean,
  autofilter: aBoolean,
  freeze: booleanOr(shorthand(parsedBy(parseAddress), shape({ rows: aRow, columns: aColumn }))),
  title: textUpTo(MAX_TEXT_LENGTH),
  startAt: shorthand(parsedBy(parseAddress), shape({ row: aRow, column: aColumn }, ['row', 'column'])),
  autofit: booleanOr(checkAutofit),
  lookahead: anInteger(0),
  timeZone: parsedBy((name) => new TimeZone(name)),
  nullText: textUpTo(MAX_TEXT_LENGTH),
  infinityText: textUpTo(MAX_TEXT_LENGTH - 1),
  longNumbers: oneOf(['text', 'number']),
  longText: oneOf(['overflow', 'truncate', 'error']),
  rowsPerSheet: anInteger(1),
  maxRows: anInteger(0),
};
