import { InvalidArgumentError } from 'commander';
import { millisecondsOf, RowcastError } from '../core/index.js';

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text)))
    throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

/** The number of a row or a sheet, as people count them. */
export function position(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number. The first is 1.');
  return Number(text);
}

/** In milliseconds, which is also the unit of a bare number. */
export function duration(text: string): number {
  const milliseconds = /^\d+(?:\.\d+)?$/.test(text) ? Number(text) : millisecondsOf(text);
  if (Number.isNaN(milliseconds)) throw new InvalidArgumentError('Give a duration such as 500ms, 30s, 10m or 1h.');
  return milliseconds;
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
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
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
