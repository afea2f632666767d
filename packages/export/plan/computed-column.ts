import { describeValue, RowcastError, suggest } from '../../core/index.js';
import {
  escapeTableColumn,
  expandTableReferences,
  NameSet,
  normalizeFormula,
  shiftFormula,
  type TableModel,
  tableColumnsIn,
} from '../../sheet/index.js';
import { TYPE_CODES } from '../../table/index.js';
import { type Field, NUMBER_TYPES } from '../input/index.js';
import type { ComputedColumn } from '../options.js';
import { type ColumnPlan, roomForNumbers } from './column-plan.js';

const STRING_OR_COLUMN = /"[^"]*"|\[(@?)((?:'.|[^'[\]])+)\]/gs;

/** Lets a formula name a column as options do, where its header is another. A header goes first. */
function byHeaders(formula: string, fields: readonly Field[]): string {
  const headers = new NameSet(fields.map(({ header }) => header));
  return formula.replace(STRING_OR_COLUMN, (match, thisRow?: string, escaped?: string) => {
    const name = escaped?.replace(/'(.)/gs, '$1');
    const field = name === undefined || headers.has(name) ? undefined : fields.find((other) => other.name === name);
    if (!field) return match;
    const column = `[${escapeTableColumn(field.header)}]`;
    return thisRow ? `[@${column}]` : column;
  });
}

/** Checks that a computed column's formula names only columns that the table has, and gives its text. */
export function checkedFormula(
  computed: ComputedColumn,
  fields: readonly Field[],
  table: string,
  sheet: string,
): string {
  const headers = fields.map(({ header }) => header);
  const formula = byHeaders(normalizeFormula(computed.formula), fields);
  for (const reference of tableColumnsIn(formula)) {
    const own = (reference.table ?? table).toLowerCase() === table.toLowerCase();
    if (!own || headers.some((header) => header.toLowerCase() === reference.column.toLowerCase())) continue;
    throw new RowcastError(
      'UNKNOWN_COLUMN',
      `The formula of "${computed.header}" names ${describeValue(reference.column)}, which is not a header of the table.${suggest(reference.column, headers)}`,
      { sheet, column: computed.header },
    );
  }
  return formula;
}

/** Whether a formula names a whole table column, which as a plain range needs the table's last row. */
export function namesWholeColumns(computed: ComputedColumn): boolean {
  const outsideThisRow = computed.formula.replace(/\[(?:@|\s*\[#This Row\])(?:'.|\[(?:'.|[^\]])*\]|[^\]])*\]/gis, '');
  return outsideThisRow.replace(/"[^"]*"/g, '').includes('[');
}

/** A computed column's formula in each data row, counted from the first. `named` is whether the table exists in the file. */
export function formulaByRow(
  table: TableModel,
  index: number,
  sheet: string,
  named: boolean,
): (offset: number) => string {
  const at = { sheet, row: table.range.top + Number(table.headerRow), column: table.range.left + index };
  const given = table.columns[index].formula ?? '';
  const first = named ? given : expandTableReferences(given, at, [{ sheet, table }]);
  return shiftFormula(first, 1, 0) === first ? () => first : (offset) => shiftFormula(first, offset, 0);
}

function wholeDigits(plan: ColumnPlan): number {
  let largest = 0;
  for (const type of plan.types) {
    if (!NUMBER_TYPES.has(type)) continue;
    for (const value of plan.scanner.samples.numbers(TYPE_CODES[type])) largest = Math.max(largest, Math.abs(value));
  }
  return Math.ceil(Math.log10(largest + 1));
}

/** The room for results that only Excel will know: enough for the product of the columns that the formula names. */
export function roomForResults(plan: ColumnPlan, formula: string, all: readonly ColumnPlan[]): number {
  const names = tableColumnsIn(formula).map(({ column }) => column.toLowerCase());
  const inputs = names.map((name) => all.find(({ field }) => field.header.toLowerCase() === name));
  if (inputs.length === 0 || inputs.some((input) => !input || input.field.computed)) return roomForNumbers(plan.style);
  // Two more digits are for a constant factor, or a division by less than one.
  return roomForNumbers(
    plan.style,
    inputs.reduce((sum, input) => sum + wholeDigits(input as ColumnPlan), 2),
  );
}
