import type { RowcastError } from '../../../packages/core/index.js';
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

export function translate(error: unknown): RowcastError {
  const details = error as MysqlError;
  if (details.fatal || LAST_WORDS.includes(details.errno ?? 0)) return connectionLost(error);
  return isSecondStatement(details) ? multipleResultSets(error) : queryFailed(error);
}
