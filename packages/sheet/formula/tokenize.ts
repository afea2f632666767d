import type { CellPosition } from '../references.js';
import { memoize } from './memoize.js';
import { readReference } from './reference-syntax.js';
import { readTableReference } from './table-syntax.js';
import { type FormulaToken, invalidFormula, matchAt, type PlainToken, type SheetToken } from './tokens.js';

const SYMBOLS = '+-*/^&=<>%:,;(){}@';
/** Excel leaves most characters beyond ASCII unquoted in a sheet's name, symbols too. */
const BARE_SHEET = String.raw`[\w.\u00a1-\uffff]+`;
const SHEET = new RegExp(
  String.raw`(?:'((?:[^']|'')+)'|(\[[^\[\]]+\](?:${BARE_SHEET})?(?::${BARE_SHEET})?|(?:(?![A-Za-z]{1,3}\d+:|[Rr]\d*[Cc]\d*:)${BARE_SHEET}:)?${BARE_SHEET}))!`,
  'y',
);
const WORD = /[\p{L}_\\][\p{L}\p{N}\p{M}_.\\?]*/uy;
const LITERALS: readonly [PlainToken['kind'], RegExp][] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy],
  ['space', /[ \t\r\n]+/y],
  ['string', /"(?:[^"]|"")*"(?!")/y],
  ['error', /#(?:N\/A|NAME\?|GETTING_DATA|(?:NULL|DIV\/0|VALUE|REF|NUM|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY)!)/iy],
  ['symbol', /#/y],
];

function readSheet(formula: string, start: number): SheetToken | undefined {
  const match = matchAt(SHEET, formula, start);
  if (!match) return undefined;
  const names = match[1]?.replaceAll("''", "'") ?? match[2];
  return { kind: 'sheet', text: match[0], sheets: /[[\\/]/.test(names) ? [] : names.split(':') };
}

function readWord(formula: string, start: number): FormulaToken | undefined {
  const text = matchAt(WORD, formula, start)?.[0];
  if (text === undefined) return undefined;
  const next = start + text.length;
  if (formula[next] === '[') return readTableReference(formula, next, text);
  if (formula[next] === '(') return { kind: 'function', text };
  return { kind: /^(?:true|false)$/i.test(text) ? 'boolean' : 'name', text };
}

function readToken(formula: string, start: number, hasSheets: boolean, at?: CellPosition): FormulaToken {
  const first = formula[start];
  if (SYMBOLS.includes(first)) {
    const pair = formula.slice(start, start + 2);
    return { kind: 'symbol', text: pair === '<=' || pair === '>=' || pair === '<>' ? pair : first };
  }
  const token =
    (hasSheets ? readSheet(formula, start) : undefined) ??
    readReference(formula, start, at) ??
    readWord(formula, start);
  if (token) return token;
  if (first === '[') return readTableReference(formula, start);
  for (const [kind, pattern] of LITERALS) {
    const match = matchAt(pattern, formula, start);
    if (match) return { kind, text: match[0] };
  }
  const place = `at character ${start + 1}`;
  if (first === '"') throw invalidFormula(formula, `has a quote ${place} that is not closed. Inside text, double it`);
  if (first === "'") {
    throw invalidFormula(formula, `has a stray apostrophe ${place}. Write text as "text", and a sheet as 'My data'!A1`);
  }
  throw invalidFormula(formula, `has an unexpected ${JSON.stringify(first)} ${place}`);
}

/** Splits a formula in R1C1 notation as seen from `at`, or without `at` in A1 notation. */
export function tokenizeAt(formula: string, at?: CellPosition): readonly FormulaToken[] {
  const tokens: FormulaToken[] = [];
  const hasSheets = formula.includes('!');
  for (let start = 0; start < formula.length; ) {
    const token = readToken(formula, start, hasSheets, at);
    tokens.push(token);
    start += token.text.length;
  }
  return tokens;
}

/** Splits a formula in A1 notation. */
export const tokenize: (formula: string) => readonly FormulaToken[] = memoize((formula) => tokenizeAt(formula));

/** Joins tokens, with the text that `replace` gives for those that it changes. */
export function rewrite(
  tokens: readonly FormulaToken[],
  replace: (token: FormulaToken, index: number) => string | undefined,
): string {
  let text = '';
  for (let index = 0; index < tokens.length; index++) text += replace(tokens[index], index) ?? tokens[index].text;
  return text;
}
