import { InvalidArgumentError } from 'commander';
import { RowcastError } from '../core/index.js';

const UNIT_MS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** In milliseconds, which is also the unit of a bare number. */
export function duration(text: string): number {
  const match = /^(\d+(?:\.\d+)?)(ms|s|m|h)?$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give a time such as 500ms, 30s, 10m or 1h.');
  return Number(match[1]) * UNIT_MS[match[2] ?? 'ms'];
}

/** For a flag that may be given several times. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** `a,b`, also given several times. */
export function commaList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

/** `NAME=VALUE`, given several times. */
export function pairs(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give a name, then =, then the value.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

/** The entries that are set, or undefined if there is none, so that flags which were not given leave the defaults. */
export function given<T extends object>(values: T): T | undefined {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as T) : undefined;
}

/** The password in the environment variable that `flag` names. */
export function passwordFrom(variable: string, flag: string): string {
  const password = Object.hasOwn(process.env, variable) && process.env[variable];
  if (password) return password;
  // The name stays out of the message, as it may be the password itself, given by mistake.
  const message = `The environment variable that ${flag} names is empty or not set. Put the password in a variable, and give its name without $.`;
  throw new RowcastError('INVALID_OPTION', message);
}
