import { type FormulaToken, invalidFormula, type SheetToken } from './tokens.js';

/** A formula's syntax tree. The `operator` of an intersection is a space, and that of a union a comma. */
export type FormulaNode =
  | { kind: 'operand'; token: FormulaToken; sheet?: SheetToken }
  | { kind: 'missing' }
  | { kind: 'array'; rows: ArrayItem[][] }
  | { kind: 'group'; inner: FormulaNode }
  | { kind: 'unary'; operator: string; operand: FormulaNode }
  | { kind: 'binary'; operator: string; left: FormulaNode; right: FormulaNode }
  | { kind: 'call'; name: string; sheet?: SheetToken; parameters: FormulaNode[] }
  | { kind: 'apply'; callee: FormulaNode; parameters: FormulaNode[] };

export interface ArrayItem {
  token: FormulaToken;
  negative: boolean;
}

/** From the loosest to the tightest. */
const LEVELS = [['=', '<>', '<', '>', '<=', '>='], ['&'], ['+', '-'], ['*', '/'], ['^'], ['%'], [','], [' '], [':']];
const STRENGTHS = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));
/** A sign binds tighter than `^` and `%`, and looser than the operators on references. */
const REFERENCE_STRENGTH = LEVELS.findIndex(([operator]) => operator === ',');
const CONSTANTS = ['number', 'string', 'boolean', 'error'];
/** Far beyond what Excel takes, and far short of the end of the stack. */
const MAX_DEPTH = 500;

function mayBeReference(node: FormulaNode): boolean {
  if (node.kind === 'operand') return node.token.kind === 'error' || !CONSTANTS.includes(node.token.kind);
  return node.kind !== 'array';
}

class Parser {
  readonly #formula: string;
  readonly #tokens: readonly FormulaToken[];
  #index = 0;
  #depth = 0;

  constructor(formula: string, tokens: readonly FormulaToken[]) {
    this.#formula = formula;
    this.#tokens = tokens;
  }

  parse(): FormulaNode {
    const root = this.#expression(0, true);
    if (this.#peek()) this.#unexpected();
    return root;
  }

  #peek(): FormulaToken | undefined {
    if (this.#tokens[this.#index]?.kind === 'space') this.#index++;
    return this.#tokens[this.#index];
  }

  #accept(symbol: string): boolean {
    const found = this.#peek()?.text === symbol;
    if (found) this.#index++;
    return found;
  }

  #close(symbol: string): void {
    if (this.#accept(symbol)) return;
    if (!this.#peek()) throw invalidFormula(this.#formula, `lacks a closing ${symbol}`);
    this.#unexpected();
  }

  #unexpected(): never {
    const token = this.#peek();
    if (!token) throw invalidFormula(this.#formula, 'ends where a value should follow');
    const place = this.#tokens.slice(0, this.#index).reduce((length, { text }) => length + text.length, 1);
    throw invalidFormula(
      this.#formula,
      token.text === ';'
        ? `has a semicolon at character ${place}. Put commas between arguments: files store them so in every language`
        : `has an unexpected ${token.text} at character ${place}`,
    );
  }

  /** `unions` is whether a comma joins references here, rather than ending an argument. */
  #expression(weakest: number, unions: boolean): FormulaNode {
    if (++this.#depth > MAX_DEPTH) throw invalidFormula(this.#formula, `nests more than ${MAX_DEPTH} levels deep`);
    let left = this.#operand(unions);
    for (let token = this.#peek(); token; token = this.#peek()) {
      const isSpaced = this.#tokens[this.#index - 1].kind === 'space';
      const intersects = isSpaced && (token.kind !== 'symbol' || token.text === '(');
      const operator = intersects ? ' ' : token.text;
      const strength = STRENGTHS.get(operator);
      if (strength === undefined || strength < weakest || (operator === ',' && !unions)) break;
      const index = this.#index;
      if (!intersects) this.#index++;
      if (operator === '%') {
        left = { kind: 'unary', operator, operand: left };
        continue;
      }
      const right = this.#expression(strength + 1, unions);
      if (strength >= REFERENCE_STRENGTH && !(mayBeReference(left) && mayBeReference(right))) {
        this.#index = index;
        this.#unexpected();
      }
      left = { kind: 'binary', operator, left, right };
    }
    this.#depth--;
    return left;
  }

  #operand(unions: boolean): FormulaNode {
    for (const operator of ['-', '+', '@']) {
      if (this.#accept(operator))
        return { kind: 'unary', operator, operand: this.#expression(REFERENCE_STRENGTH, unions) };
    }
    if (this.#accept('{')) return this.#array();
    let node = this.#primary();
    while (this.#tokens[this.#index]?.text === '(' && node.kind !== 'operand') {
      node = { kind: 'apply', callee: node, parameters: this.#parameters() };
    }
    if (this.#tokens[this.#index]?.text !== '#' || !mayBeReference(node)) return node;
    this.#index++;
    return { kind: 'unary', operator: '#', operand: node };
  }

  #primary(): FormulaNode {
    if (this.#accept('(')) {
      const inner = this.#expression(0, true);
      this.#close(')');
      return { kind: 'group', inner };
    }
    const first = this.#peek();
    const sheet = first?.kind === 'sheet' ? first : undefined;
    if (sheet) this.#index++;
    const token = this.#tokens[this.#index];
    if (!token || ['symbol', 'sheet', 'space'].includes(token.kind)) this.#unexpected();
    if (sheet && !mayBeReference({ kind: 'operand', token })) this.#unexpected();
    this.#index++;
    if (token.kind === 'function') return { kind: 'call', name: token.text, sheet, parameters: this.#parameters() };
    // Excel spells a cell of a deleted sheet #REF!A1.
    if (token.text === '#REF!' && this.#tokens[this.#index]?.kind === 'reference') this.#index++;
    return { kind: 'operand', token, sheet };
  }

  #parameters(): FormulaNode[] {
    const parameters: FormulaNode[] = [];
    this.#index++;
    if (this.#accept(')')) return parameters;
    do {
      const next = this.#peek()?.text;
      parameters.push(next === ',' || next === ')' ? { kind: 'missing' } : this.#expression(0, false));
    } while (this.#accept(','));
    this.#close(')');
    return parameters;
  }

  #array(): FormulaNode {
    const rows: ArrayItem[][] = [];
    do {
      const row: ArrayItem[] = [];
      do {
        const negative = this.#accept('-');
        const signed = negative || this.#accept('+');
        const token = this.#peek();
        if (!token || !(signed ? token.kind === 'number' : CONSTANTS.includes(token.kind))) this.#unexpected();
        this.#index++;
        row.push({ token, negative });
      } while (this.#accept(','));
      rows.push(row);
    } while (this.#accept(';'));
    this.#close('}');
    if (rows.every((row) => row.length === rows[0].length)) return { kind: 'array', rows };
    throw invalidFormula(this.#formula, 'has an array constant whose rows differ in length');
  }
}

/** Builds the tree of a formula's tokens, or throws `INVALID_FORMULA`. */
export function parseTokens(formula: string, tokens: readonly FormulaToken[]): FormulaNode {
  return new Parser(formula, tokens).parse();
}
