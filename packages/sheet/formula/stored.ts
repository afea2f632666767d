import { functionNamed } from './functions.js';
import { futurePrefix } from './future-functions.js';
import { memoize } from './memoize.js';
import { storedBrackets } from './table-syntax.js';
import { rewrite, tokenize } from './tokenize.js';
import type { FormulaToken } from './tokens.js';

const PREFIXES = /^(?:_xl(?:fn|ws|pm|op|eta)\.)+/i;
/** These take a function, which may be given by its bare name: `BYROW(A1:C3,SUM)`. */
const TAKES_FUNCTION = new Set(['BYCOL', 'BYROW', 'GROUPBY', 'MAP', 'PIVOTBY', 'REDUCE', 'SCAN']);

/** An open parenthesis or brace. */
interface Scope {
  /** The function that it belongs to, in capitals and without prefixes. */
  callee: string | undefined;
  argument: number;
  /** What LET or LAMBDA has declared so far, in capitals. */
  names: string[];
}

function bareName(text: string): string {
  return text.replace(PREFIXES, '').toUpperCase();
}

function neighbour(tokens: readonly FormulaToken[], index: number, step: number): string | undefined {
  return tokens[index + (tokens[index + step]?.kind === 'space' ? 2 * step : step)]?.text;
}

function isDeclared(scopes: readonly Scope[], name: string): boolean {
  // A name of LET is not yet known in its own value, which is the argument after it.
  return scopes.some(({ callee, argument, names }) =>
    (callee === 'LET' ? names.slice(0, argument >> 1) : names).includes(name),
  );
}

function storedName(tokens: readonly FormulaToken[], index: number, scopes: readonly Scope[]): string | undefined {
  const token = tokens[index];
  const scope = scopes.at(-1);
  const [before, after] = [neighbour(tokens, index, -1), neighbour(tokens, index, 1)];
  const isArgument = (before === '(' || before === ',') && (after === ',' || after === ')');
  const declares = scope?.callee === 'LAMBDA' || (scope?.callee === 'LET' && scope.argument % 2 === 0);
  if (declares && isArgument && after === ',') {
    const optional = token.kind === 'table' && token.table === undefined ? token.columns[0] : undefined;
    scope.names.push(bareName(optional ?? token.text));
    if (optional) return `_xlop.${optional}`;
    return PREFIXES.test(token.text) ? undefined : `_xlpm.${token.text}`;
  }
  if (token.kind === 'table' || PREFIXES.test(token.text) || tokens[index - 1]?.kind === 'sheet') return undefined;
  const name = token.text.toUpperCase();
  if (isDeclared(scopes, name)) return `_xlpm.${token.text}`;
  if (token.kind === 'function') return futurePrefix(name) ? futurePrefix(name) + name : undefined;
  const isFunction = functionNamed(name) !== undefined || futurePrefix(name) !== '';
  return isFunction && before === ',' && isArgument && TAKES_FUNCTION.has(scope?.callee ?? '')
    ? `_xleta.${name}`
    : undefined;
}

/** The index of the last token of the operand that starts at `start`. */
function operandEnd(tokens: readonly FormulaToken[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (text === '(' || text === '{') depth++;
    if (text === ')' || text === '}') depth--;
    const goesOn = ['sheet', 'function', 'space'].includes(kind) || text === ':' || text === '@';
    if (depth === 0 && !goesOn && !['#', ':'].includes(tokens[index + 1]?.text)) return index;
  }
  return tokens.length - 1;
}

interface Stored {
  text: string;
  /** The names that the formula does not declare itself, and where each ends in `text`. */
  freeNames: { name: string; end: number }[];
}

function store(text: string, tableName: string): Stored {
  const tokens = tokenize(text);
  const scopes: Scope[] = [];
  const free: number[] = [];
  const texts = tokens.map((token, index) => {
    if (token.text === '(' || token.text === '{') {
      const callee = tokens[index - 1]?.kind === 'function' ? bareName(tokens[index - 1].text) : undefined;
      scopes.push({ callee, argument: 0, names: [] });
    } else if (token.text === ')' || token.text === '}') scopes.pop();
    else if (token.text === ',' && scopes.length > 0) scopes[scopes.length - 1].argument++;
    if (token.kind !== 'name' && token.kind !== 'function' && token.kind !== 'table') return token.text;
    const name = storedName(tokens, index, scopes);
    if (name === undefined && token.kind === 'name' && tokens[index - 1]?.kind !== 'sheet') free.push(index);
    return name ?? (token.kind === 'table' ? (token.table ?? tableName) + storedBrackets(token) : token.text);
  });
  // Files hold the spill and implicit intersection operators as functions.
  for (const [index, { text: symbol }] of tokens.entries()) {
    if (symbol === '#' && index > 0) {
      const start = tokens[index - 2]?.kind === 'sheet' ? index - 2 : index - 1;
      texts[start] = `_xlfn.ANCHORARRAY(${texts[start]}`;
      texts[index] = texts[index].replace('#', ')');
    } else if (symbol === '@') {
      texts[index] = '_xlfn.SINGLE(';
      texts[operandEnd(tokens, index + 1)] += ')';
    }
  }
  const freeNames = free.map((index) => {
    const name = tokens[index].text;
    return { name, end: texts.slice(0, index).join('').length + texts[index].lastIndexOf(name) + name.length };
  });
  return { text: texts.join(''), freeNames };
}

const storeFor = memoize((tableName) => memoize((text) => store(text, tableName)));

/** Whether the workbook has a table of this name. */
export type IsTable = (name: string) => boolean;

/**
 * A formula as XLSX stores it: newer functions and the names of LET and LAMBDA get their prefixes, and `[@x]` becomes
 * `Table[[#This Row],[x]]`. `tableName` is the table that the cell is in. A table's bare name becomes `Sales[]`, since
 * LibreOffice takes it without brackets to include the totals. A stored formula stays as it is.
 */
export function toStoredFormula(text: string, tableName = '', isTable?: IsTable): string {
  const stored = storeFor(tableName)(text);
  return stored.freeNames.reduceRight(
    (whole, { name, end }) => (isTable?.(name) ? `${whole.slice(0, end)}[]${whole.slice(end)}` : whole),
    stored.text,
  );
}

/** Drops the prefixes that `toStoredFormula` adds. */
export function fromStoredFormula(text: string): string {
  if (!/_xl/i.test(text)) return text;
  return rewrite(tokenize(text), (token) => {
    if (token.kind !== 'name' && token.kind !== 'function') return undefined;
    const name = token.text.replace(PREFIXES, '');
    return /^_xlop\./i.test(token.text) ? `[${name}]` : name;
  });
}
