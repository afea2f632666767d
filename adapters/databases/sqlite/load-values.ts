import type { Load, LoadTable, TableColumn } from '../shared/index.js';
import { toColumn } from './columns.js';
import type { SqliteValue } from './driver.js';

const HEX = /^[\da-f]*$/;

/** The number that a dump would have spelled so, if there is one. SQLite's own parser can miss a double's last bit. */
function numberIn(text: string): number | bigint | undefined {
  if (/^(?:0|-?[1-9]\d{0,18})$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return BigInt(text);
  if (!/^-?(?:(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|Infinity)$/.test(text)) return undefined;
  const number = Number(text);
  return String(number) === text || `${number}.0` === text ? number : undefined;
}

/** CSV does not say how SQLite stored a value, so the column's declared type decides. */
export function valueReader(load: Load, table: LoadTable, { name, type }: TableColumn): (text: string) => SqliteValue {
  // SQLite's rule for TEXT affinity.
  if (!/INT/i.test(type) && /CHAR|CLOB|TEXT/i.test(type)) return (text) => text;
  let hasWarned = false;
  const guess = (message: string): void => {
    if (!hasWarned) load.warn('VALUE_GUESSED', `${table.label}.${name} ${message}`);
    hasWarned = true;
  };
  const isHex = (text: string): boolean => text.length % 2 === 0 && HEX.test(text);
  if (toColumn(name, type).type === 'binary') {
    return (text) => {
      if (isHex(text)) return Buffer.from(text, 'hex');
      guess('holds other values besides blobs. Each value that looks like hexadecimal was loaded as a blob.');
      return numberIn(text) ?? text;
    };
  }
  if (!/^(?:ANY)?$/i.test(type)) return (text) => numberIn(text) ?? text;
  return (text) => {
    const number = numberIn(text);
    if (number !== undefined || (text !== '' && isHex(text))) {
      guess(
        "has no type, so what looks like a number was loaded as one, and the rest as text, blobs too. Declare the column's type to settle it.",
      );
    }
    return number ?? text;
  };
}
