import { describeValue, RowcastError } from '../../core/index.js';
import type { CellPosition } from '../references.js';
import { argumentCounts } from './argument-counts.js';
import { memoize } from './memoize.js';
import { fromR1C1 } from './notation.js';
import { type FormulaNode, parseTokens } from './parse.js';
import { tokenize, tokenizeAt } from './tokenize.js';
import { invalidFormula } from './tokens.js';

const MAX_FORMULA_LENGTH = 8192;
const MAX_STRING_LENGTH = 255;
const MAX_NESTED_CALLS = 64;

/** The syntax tree of a formula in A1 notation. */
export function parseFormula(text: string): FormulaNode {
  return parseTokens(text, tokenize(text));
}

/** The text that a `string` token stands for. */
export function unquoteFormulaText(literal: string): string {
  return literal.slice(1, -1).replaceAll('""', '"');
}

function checkCall(formula: string, name: string, count: number): void {
  const { least, most, step } = argumentCounts(name);
  if (count >= least && count <= most && (count - least) % step === 0) return;
  const span = least === most ? least : `${least} to ${most}`;
  const wanted = step === 1 ? span : `${least}, ${least + step}, ${least + 2 * step} and so on`;
  throw invalidFormula(formula, `gives ${name} ${count} argument${count === 1 ? '' : 's'}, and it takes ${wanted}`);
}

function checkCalls(formula: string, root: FormulaNode): void {
  const pending: [FormulaNode, number][] = [[root, 0]];
  for (const [node, depth] of pending) {
    if (node.kind === 'group') pending.push([node.inner, depth]);
    else if (node.kind === 'unary') pending.push([node.operand, depth]);
    else if (node.kind === 'binary') pending.push([node.left, depth], [node.right, depth]);
    else if (node.kind === 'call' || node.kind === 'apply') {
      if (depth > MAX_NESTED_CALLS) throw invalidFormula(formula, `nests functions more than ${MAX_NESTED_CALLS} deep`);
      if (node.kind === 'apply') pending.push([node.callee, depth]);
      else checkCall(formula, node.name, node.parameters.length);
      for (const parameter of node.parameters) pending.push([parameter, depth + 1]);
    }
  }
}

const checkA1 = memoize((formula) => {
  for (const { kind, text } of tokenize(formula)) {
    if (kind === 'string' && unquoteFormulaText(text).length > MAX_STRING_LENGTH) {
      throw invalidFormula(formula, `has a text of over ${MAX_STRING_LENGTH} characters. Join shorter ones with &`);
    }
    if (kind === 'number' && !Number.isFinite(Number(text))) {
      throw invalidFormula(formula, `has the number ${text}, which is too large for a cell`);
    }
    if (
      (kind === 'name' && /^r\d*c\d*$/i.test(text)) ||
      (kind === 'table' && /^(?:r\d*c|r|c)\[[+-]?\d+\]$/i.test(text))
    ) {
      throw invalidFormula(formula, `has ${text}, which is R1C1 notation. Write it as A1, or set the notation to R1C1`);
    }
  }
  checkCalls(formula, parseFormula(formula));
  return formula;
});

function checkR1C1(formula: string, at: CellPosition): void {
  for (const token of tokenizeAt(formula, at)) {
    if (token.kind === 'reference' && token.wrapped) {
      throw invalidFormula(formula, `has the reference ${token.text}, which is off the sheet`);
    }
    if (token.kind === 'name' && tokenize(token.text)[0].kind === 'reference') {
      throw invalidFormula(formula, `has ${token.text}, which is A1 notation, but its notation is set to R1C1`);
    }
  }
}

/**
 * Checks a user's formula for what would make Excel refuse the file, and gives it in A1 notation without the `=`.
 * R1C1 offsets count from `at`, by default A1.
 */
export function normalizeFormula(text: string, options: { notation?: 'A1' | 'R1C1'; at?: CellPosition } = {}): string {
  let formula = typeof text === 'string' ? text.trim() : '';
  if (formula.startsWith('=')) formula = formula.slice(1).trimStart();
  if (formula === '') {
    throw new RowcastError(
      'INVALID_FORMULA',
      `A formula must be text such as "SUM(A1:A3)", not ${describeValue(text)}.`,
    );
  }
  if (formula.length > MAX_FORMULA_LENGTH) {
    throw invalidFormula(formula, `has ${formula.length} characters, and the most is ${MAX_FORMULA_LENGTH}`);
  }
  if (options.notation !== 'R1C1') return checkA1(formula);
  const { at = { row: 0, column: 0 } } = options;
  checkR1C1(formula, at);
  return checkA1(fromR1C1(formula, at));
}
