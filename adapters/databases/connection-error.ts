import { unescape as decode } from 'node:querystring';
import { inspect } from 'node:util';
import { hidePasswords, messageOf, passwordsIn, RowcastError, redactUrl } from '../../packages/core/index.js';

/** Passwords that stand where a driver does not look for one. It takes their pieces for a host, a user or a database. */
function strayPasswords(url: string): string[] {
  const { password = '', searchParams = [] } = URL.canParse(url) ? new URL(url) : {};
  const understood = [
    decode(password),
    ...[...searchParams].flatMap(([key, value]) => (/pass/.test(key) ? value : [])),
  ];
  return passwordsIn(url).filter((found) => !understood.includes(decode(found)));
}

function hide(text: string, url: string): string {
  const shown = hidePasswords(text, url);
  if (!/^(?!sqlite|file)\w+:\/\//i.test(url)) return shown;
  const wordsOf = (password: string): string[] => `${password} ${decode(password)}`.match(/[\p{L}\d]+/gu) ?? [];
  const words = new Set(strayPasswords(url).flatMap((password) => wordsOf(password.toLowerCase())));
  return shown.replace(/[\p{L}\d]+/gu, (word) => (words.has(word.toLowerCase()) ? '***' : word));
}

/** The driver's error, or just its codes if it quotes a password anywhere. */
function safeCause(error: unknown, url: string): unknown {
  if (passwordsIn(url).length === 0) return error;
  const whole = inspect(error, { depth: 8, maxStringLength: null });
  const { code, errno, sqlState, severity, input, path } = Object(error);
  if (input === undefined && path === undefined && hide(whole, url) === whole) return error;
  return Object.assign(new Error(hide(messageOf(error), url)), { code, errno, sqlState, severity });
}

/** Why a URL could not be opened, with none of its passwords in the message or the cause. */
export function connectionError(error: unknown, url: string): RowcastError {
  const reason = hide(messageOf(error), url);
  if (error instanceof RowcastError) return reason === error.message ? error : new RowcastError(error.code, reason);
  const remedy = /^\s*["'`<]|^\s+\w+:/.test(url) ? ' Remove the quotes or spaces around it.' : '';
  const message = `Cannot connect to ${redactUrl(url)}: ${reason}${remedy}`;
  return new RowcastError('CONNECTION_FAILED', message, { cause: safeCause(error, url) });
}
