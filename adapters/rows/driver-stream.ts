import type { ReadContext } from '../../packages/table/index.js';

/** The classes of pg-query-stream and oracledb, better-sqlite3, and node:sqlite. */
const CLASSES = ['QueryStream', 'StatementIterator', 'StatementSyncIterator'];

/**
 * Whether these are rows that a database driver has parsed. The streams of knex, mysql2, mysql and mariadb are plain
 * Node streams, which only the functions that they were made with give away.
 */
export function isDriverStream(data: object): boolean {
  if (CLASSES.includes(data.constructor?.name)) return true;
  const { _read, _transform } = data as Record<string, unknown>;
  return (
    /\._connection\.resume\(/.test(String(_read)) ||
    /\.postProcessResponse\(/.test(String(_transform)) ||
    (Object.hasOwn(data, 'close') && /\.socket\.resume\(/.test(String(_read)))
  );
}

export function reportGuessedTypes(
  origin: string,
  context: ReadContext,
  remedy = 'Cast such columns to text in the SQL, and give their type in columns.',
): void {
  const message = `The rows come from ${origin} without their SQL types, so the types came from the values. A date may be on another day or hour, a decimal may be text, a long integer may be rounded, and of columns with one name only one is left. ${remedy}`;
  context.warn?.('VALUE_GUESSED', message, { topic: 'types' });
}
