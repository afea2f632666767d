import type { TableColumn } from '../shared/index.js';

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;
const BINARY = /^(?:(?:var)?binary|\w*blob|vector|geom\w+|(?:multi)?(?:point|linestring|polygon))\b/;

/** Any text but ASCII goes as hexadecimal, which no character set of the connection can change. */
export function textLiteral(text: string): string {
  if (/^[ -~\t\r\n]*$/.test(text)) return `'${text.replace(/['\\]/g, '$&$&')}'`;
  return `_utf8mb4 x'${Buffer.from(text).toString('hex')}'`;
}

/** How a field becomes SQL. What does not look like the column's type goes as text, for the server to judge. */
export function literalWriter({ type }: TableColumn): (text: string) => string {
  if (BINARY.test(type))
    return (text) => (text.length % 2 === 0 && /^[\da-f]*$/.test(text) ? `x'${text}'` : textLiteral(text));
  // As text, a BIT would get the digits' bytes, and the YEAR 0 would be 2000.
  if (/^(?:bit|year)\b/.test(type)) return (text) => (NUMBER.test(text) ? text : textLiteral(text));
  // The shortest spelling of the largest FLOAT is out of range when it is read as a double.
  if (/^float(?!\()/.test(type))
    return (text) => textLiteral(NUMBER.test(text) ? String(Math.fround(Number(text))) : text);
  return textLiteral;
}
