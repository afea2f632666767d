import { isDate } from '../../../../core/index.js';
import {
  type Calculated,
  type CellRange,
  COMPARISON_OPERATORS,
  type Comparison,
  expandTableReferences,
  normalizeFormula,
  serialOf,
  type TableModel,
  toStoredFormula,
} from '../../../../sheet/index.js';

/** The cells that a conditional format or a validation is for, and the tables that its formulas may name. */
export interface RuleSite {
  sheet: string;
  range: CellRange;
  tables: readonly { sheet: string; table: TableModel }[];
}

type Operand = number | string | boolean | Date | Calculated;

/** Excel accepts no table references in rules, so they become ranges. */
export function ruleFormula(text: string, { sheet, range, tables }: RuleSite): string {
  const at = { sheet, row: range.top, column: range.left };
  return toStoredFormula(expandTableReferences(normalizeFormula(text), at, tables));
}

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function operandFormula(operand: Operand, site: RuleSite, textIsTime: boolean): string {
  if (typeof operand === 'string') return textIsTime ? String(serialOf(operand)) : quoted(operand);
  if (isDate(operand)) return String(serialOf(operand));
  return typeof operand === 'object' ? ruleFormula(operand.formula, site) : String(operand).toUpperCase();
}

/** The operator of a checked comparison, and its one or two formulas. */
export function comparisonParts(
  comparison: Comparison<Operand>,
  site: RuleSite,
  textIsTime = false,
): { operator: string; formulas: string[] } {
  const keys = Object.keys(COMPARISON_OPERATORS) as (keyof typeof COMPARISON_OPERATORS)[];
  const [key] = keys.filter((name) => comparison[name] !== undefined);
  const operands = [comparison[key]].flat() as Operand[];
  return {
    operator: COMPARISON_OPERATORS[key],
    formulas: operands.map((one) => operandFormula(one, site, textIsTime)),
  };
}
