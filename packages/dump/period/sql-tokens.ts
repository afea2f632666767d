import type { Dialect } from '../../../adapters/databases/shared/index.js';

export interface Token {
  text: string;
  at: number;
  /** Set for a word or a quoted identifier: in lower case, and without the quotes. */
  name?: string;
}

const WORD = /[\p{L}\p{N}_][\p{L}\p{N}_$]*/u;
const STRING = /'(?:[^']|'')*'/;
const DOUBLE_QUOTED = /"(?:[^"]|"")*"/;
const BACKTICKED = /`(?:[^`]|``)*`/;
/** `::` comes first, so that a cast is no placeholder. Nor is the bound of a slice such as `list[1:periodEnd]`. */
const SIGNS = /::|(?<![\w\]]):\w+|\?\??|[<>!=]+|\S/;

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join('|'), 'gu');

const TOKENS = {
  postgres: anyOf(
    /--[^\n\r]*|\/\*/,
    /[eE]'(?:[^'\\]|\\[\s\S]|'')*'/,
    /(?<tag>\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$)[\s\S]*?\k<tag>/u,
    STRING,
    DOUBLE_QUOTED,
    WORD,
    SIGNS,
  ),
  mysql: anyOf(
    /(?:--(?=\s)|#)[^\n]*|\/\*/,
    /'(?:[^'\\]|\\[\s\S]|'')*'|"(?:[^"\\]|\\[\s\S]|"")*"/,
    BACKTICKED,
    WORD,
    SIGNS,
  ),
  sqlite: anyOf(/--[^\n]*|\/\*/, /\[[^\]]*\]/, STRING, DOUBLE_QUOTED, BACKTICKED, WORD, SIGNS),
};

/** Only PostgreSQL's comments nest. */
function endOfComment(sql: string, from: number, dialect: Dialect): number {
  let depth = 1;
  for (const mark of sql.slice(from).matchAll(dialect === 'postgres' ? /\/\*|\*\//g : /\*\//g)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return from + mark.index + 2;
  }
  return sql.length;
}

function nameOf(text: string): string | undefined {
  if (/^["`[]./s.test(text)) return text.slice(1, -1).toLowerCase();
  return /^[\p{L}_][^']*$/u.test(text) ? text.toLowerCase() : undefined;
}

/** A statement's words, strings and signs, without its comments. */
export function tokensOf(sql: string, dialect: Dialect): Token[] {
  const pattern = new RegExp(TOKENS[dialect === 'duckdb' ? 'postgres' : dialect]);
  const tokens: Token[] = [];
  for (let match = pattern.exec(sql); match; match = pattern.exec(sql)) {
    const [text] = match;
    if (text === '/*') pattern.lastIndex = endOfComment(sql, pattern.lastIndex, dialect);
    else if (!text.startsWith('--') && !(dialect === 'mysql' && text.startsWith('#')))
      tokens.push({ text, at: match.index, name: nameOf(text) });
  }
  return tokens;
}

export interface ColumnName {
  /** A table or its alias. */
  owner?: string;
  name: string;
}

/** The column that stands alone on the other side of the comparison that the token at `index` is a side of. */
export function comparedColumn(tokens: readonly Token[], index: number): ColumnName | undefined {
  const isComparison = (at: number): boolean => /^(?:[<>!=]+|between)$/i.test(tokens[at]?.text ?? '');
  const isArithmetic = (at: number): boolean => /^[-+*/%|]$/.test(tokens[at]?.text ?? '');
  const endingAt = (at: number): ColumnName | undefined => {
    const name = tokens[at]?.name;
    if (name === undefined || tokens[at + 1]?.text === '(') return undefined;
    const owner = tokens[at - 1]?.text === '.' ? tokens[at - 2]?.name : undefined;
    return isArithmetic(at + 1) || isArithmetic(at - (owner ? 3 : 1)) ? undefined : { owner, name };
  };
  const operator = tokens[index - 1]?.name === 'and' && tokens[index - 3]?.name === 'between' ? index - 3 : index - 1;
  if (isComparison(operator)) return endingAt(operator - (tokens[operator - 1]?.name === 'not' ? 2 : 1));
  if (!isComparison(index + 1)) return undefined;
  let last = index + 2;
  while (tokens[last + 1]?.text === '.') last += 2;
  return endingAt(last);
}
