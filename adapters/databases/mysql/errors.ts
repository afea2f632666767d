import { RowcastError } from '../../../packages/core/index.js';
import { connectionLost, multipleResultSets, queryFailed } from '../shared/index.js';

interface MysqlError {
  fatal?: boolean;
  errno?: number;
  sql?: string;
  sqlMessage?: string;
}

/** ER_SERVER_SHUTDOWN, ER_NET_WRITE_INTERRUPTED and MariaDB's ER_CONNECTION_KILLED: the socket closes next. */
const LAST_WORDS = [1053, 1161, 1927];
const PARSE_ERROR = 1064;

/** Without `multipleStatements`, a second statement is a syntax error "near" its first words. */
function isSecondStatement({ errno, sql = '', sqlMessage = '' }: MysqlError): boolean {
  const near = errno === PARSE_ERROR && /near '(.+?)(\.\.\.)?' at line \d+$/s.exec(sqlMessage)?.[1];
  return Boolean(near) && /;\s*$/.test(sql.slice(0, Math.max(0, sql.lastIndexOf(near || ''))));
}

/** The server drops the white space before a statement, and counts its lines from there. */
function withTrueLine(failure: RowcastError, { errno, sql = '' }: MysqlError): RowcastError {
  const skipped = sql.slice(0, sql.search(/\S|$/)).split('\n').length - 1;
  if (errno !== PARSE_ERROR || skipped === 0) return failure;
  const message = failure.message.replace(/(?<= at line )\d+$/, (line) => String(Number(line) + skipped));
  return new RowcastError(failure.code, message, { cause: failure.cause });
}

export function translate(error: unknown): RowcastError {
  const details = error as MysqlError;
  if (details.fatal || LAST_WORDS.includes(details.errno ?? 0)) return connectionLost(error);
  return isSecondStatement(details) ? multipleResultSets(error) : withTrueLine(queryFailed(error), details);
}
