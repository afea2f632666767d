import { RowcastError } from '../../../packages/core/index.js';
import type { Column, ReadContext } from '../../../packages/table/index.js';
import { addComments, describeColumns, type PgField } from '../postgres/index.js';
import type { Cursor } from './cursor.js';

/** The output styles that are read, each with the types that it spells. */
const STYLES = [
  { name: 'DateStyle', wanted: 'ISO', types: ['date', 'timestamp', 'timestamptz'] },
  { name: 'IntervalStyle', wanted: 'postgres', types: ['duration'] },
  { name: 'bytea_output', wanted: 'hex', types: ['binary'] },
];

/** A pool chooses a connection for each statement, so a style cannot be changed for the query alone. */
async function checkStyles(cursor: Cursor, columns: readonly Column[]): Promise<void> {
  const columnOf = (types: string[]): Column | undefined => columns.find(({ type }) => types.includes(type));
  const styles = STYLES.filter(({ types }) => columnOf(types));
  if (styles.length === 0) return;
  const [values] = await cursor.aside(`select ${styles.map(({ name }) => `pg_catalog.current_setting('${name}')`)}`);
  for (const [index, { name, wanted, types }] of styles.entries()) {
    if (values[index]?.split(',')[0] === wanted) continue;
    const column = columnOf(types)?.name;
    const message = `Column "${column}" cannot be read through this driver while ${name} is "${values[index]}". Set ${name} to "${wanted}" on the connection, or export through pg.`;
    throw new RowcastError('UNSUPPORTED', message, { column });
  }
}

export async function cursorColumns(cursor: Cursor, fields: PgField[], context: ReadContext): Promise<Column[]> {
  // The values are lists of numbers. As literals they pass by the application's serializers.
  const aside = (text: string, values: readonly string[] = []) =>
    cursor.aside(text.replace(/\$(\d)/g, (_, place) => `'${values[place - 1]}'`));
  const catalog = { aside } as Parameters<typeof describeColumns>[0];
  const columns = await describeColumns(catalog, fields);
  if (context.wantsComments && !cursor.untraced) await addComments(catalog, fields, columns);
  await checkStyles(cursor, columns);
  return columns;
}
