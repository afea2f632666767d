import type { Dialect } from './query.js';

/** Quotes one name, such as a table's without its schema. */
export function quoteIdentifier(dialect: Dialect, name: string): string {
  const quote = dialect === 'mysql' ? '`' : '"';
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
