import type { Dialect, Session } from '../../../adapters/databases/shared/index.js';
import { RowcastError, type Warning } from '../../core/index.js';
import { type Period, periodBefore } from './period.js';
import { type Spelling, spell, spellingFinder } from './spellings.js';
import { comparedColumn, type Token, tokensOf } from './sql-tokens.js';

export interface Statement {
  sql: string;
  params?: unknown[];
}

const BOUND = /^:period(Start|End)(Utc)?$/;

export function usesPeriod(sql: string, dialect: Dialect): boolean {
  return sql.includes(':period') && tokensOf(sql, dialect).some(({ text }) => BOUND.test(text));
}

function bind(
  { sql, params = [] }: Statement,
  tokens: readonly Token[],
  dialect: Dialect,
  period: Period,
  spellings: ReadonlyMap<Token, Spelling | undefined>,
): Statement {
  const isNumbered = dialect === 'postgres';
  const [values, waiting]: unknown[][] = isNumbered ? [[...params], []] : [[], [...params]];
  let [text, from] = ['', 0];
  for (const token of tokens) {
    if (token.text.startsWith('?')) values.push(...waiting.splice(0, 1));
    const [, bound, utc] = BOUND.exec(token.text) ?? [];
    if (!bound) continue;
    const spelling = spellings.get(token) ?? 'clock';
    const time = Date.parse(bound === 'Start' ? period.start : period.end);
    // Each use is a parameter of its own, since PostgreSQL gives a parameter one type.
    values.push(spell(time, utc ? 'UTC' : period.timeZone, spelling, dialect));
    text +=
      sql.slice(from, token.at) +
      (isNumbered ? `$${values.length}` : spelling === 'instant' ? 'from_unixtime(?)' : '?');
    from = token.at + token.text.length;
  }
  return { sql: text + sql.slice(from), params: [...values, ...waiting] };
}

const ANY_PERIOD = periodBefore('day', 'UTC', Date.UTC(2000, 0, 2));

/** The statement with some period bound, for a database to plan. */
export function bindAnyPeriod(statement: Statement, dialect: Dialect): Statement {
  if (!usesPeriod(statement.sql, dialect)) return statement;
  return bind(statement, tokensOf(statement.sql, dialect), dialect, ANY_PERIOD, new Map());
}

/** Turns `:periodStart` and `:periodEnd` into parameters, each spelled for the column that it is compared with. */
export async function bindPeriod(
  statement: Statement,
  session: Session,
  period: Period | undefined,
): Promise<{ statement: Statement; warnings: Warning[] }> {
  const { dialect } = session;
  if (!usesPeriod(statement.sql, dialect)) return { statement, warnings: [] };
  const tokens = tokensOf(statement.sql, dialect);
  if (!period) {
    const used = tokens.find(({ text }) => BOUND.test(text))?.text;
    throw new RowcastError('INVALID_OPTION', `The SQL has ${used}, which needs a job with a period, such as day.`);
  }
  const spellingFor = await spellingFinder(session, tokens, period);
  const spellings = new Map<Token, Spelling | undefined>();
  for (const [index, token] of tokens.entries()) {
    if (!BOUND.test(token.text) || !isCompared(tokens, index)) continue;
    spellings.set(token, await spellingFor(comparedColumn(tokens, index)));
  }
  const count = [...spellings].filter(([{ text }, spelling]) => !spelling && !text.endsWith('Utc')).length;
  const message = `The start or end of the period was sent as a local time without a zone, since rowcast cannot tell how the value that it is compared with stores times. Compare it with a plain column, as in orders.created_at >= :periodStart.`;
  return {
    statement: bind(statement, tokens, dialect, period, spellings),
    warnings: count > 0 ? [{ code: 'VALUE_GUESSED', count, message }] : [],
  };
}

/** A bound that is only shown, as in `select :periodStart as day`, meets no column. */
function isCompared(tokens: readonly Token[], index: number): boolean {
  return tokens[index + 1]?.name !== 'as';
}
