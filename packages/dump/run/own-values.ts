import { type Dialect, quoteIdentifier, respeller, type Spelling } from '../../../adapters/databases/shared/index.js';
import { type ColumnBatch, type ReadContext, TYPE_CODES } from '../../table/index.js';
import type { Settings } from '../options.js';

interface Declared {
  name: string;
  type: string;
}

const LARGEST_FLOAT = 3.4028234663852886e38;

/** The server sends only six digits of a FLOAT that has no fixed number of places. */
const isCutShort = (dialect: Dialect, type: string): boolean => dialect === 'mysql' && /^float(?!\()/.test(type);

/** SQLite's declared types make an export read values as dates and the like, which only a date pattern or a zone asks for here. */
function isLeftAsStored(dialect: Dialect, type: string, { format, csv = {}, options }: Settings): boolean {
  if (dialect !== 'sqlite' || format !== 'csv' || csv.dialect === 'excel') return false;
  return (
    (csv.dateFormat ?? csv.timestampFormat ?? options?.timeZone) === undefined ||
    !/^(?:small)?date|^timestamp/i.test(type)
  );
}

/** The item of a select list that gives a column's values whole. */
export function selectItem({ name, type }: Declared, dialect: Dialect, settings: Settings): string {
  const quoted = quoteIdentifier(dialect, name);
  if (isCutShort(dialect, type)) return `${quoted} * 1e0 as ${quoted}`;
  // The sign changes no value, not even a text, but an expression has no declared type.
  return isLeftAsStored(dialect, type, settings) ? `+${quoted} as ${quoted}` : quoted;
}

/** Writes 0.1 for the 0.10000000149011612 that a FLOAT becomes as a double. MySQL refuses what is past the largest. */
const shortestFloat: Spelling = (out, bytes, start, end) => {
  const exact = Number(bytes.toString('latin1', start, end));
  for (let digits = 6; digits <= 9 && exact !== 0; digits++) {
    const short = Number(exact.toPrecision(digits));
    if (Math.fround(short) === exact && Math.abs(short) <= LARGEST_FLOAT) return out.number(short);
  }
  out.copy(bytes, start, end);
};

/** CSV has no storage classes, so only the column's declared type says whether a field is a blob in hexadecimal. */
function reportStrays(
  { length, vectors }: ColumnBatch,
  at: number,
  { name, type }: Declared,
  context: ReadContext,
): void {
  const { types, starts } = vectors[at];
  const isForBlobs = /blob|binary/i.test(type);
  let count = 0;
  for (let row = 0; types && row < length; row++) {
    if (starts[row] >= 0 && (types[row] === TYPE_CODES.binary) !== isForBlobs) count++;
  }
  if (count === 0) return;
  const message = isForBlobs
    ? `The BLOB column ${name} also holds text or numbers. Blobs are written in hexadecimal, so the file does not show which is which.`
    : `The column ${name} holds blobs but is not declared as BLOB, so in the file their hexadecimal digits look like ordinary text.`;
  context.warn?.(
    'VALUE_AS_TEXT',
    `${message} To keep the difference, dump a query that selects the column with SQLite's quote().`,
    {
      column: name,
      count,
    },
  );
}

/** Finishes the batches that were read with `selectItem`. */
export function batchFinisher(
  { kind, table }: { kind: string; table?: { columns: readonly Declared[] } },
  dialect: Dialect,
  settings: Settings,
  context: ReadContext,
): (batch: ColumnBatch) => ColumnBatch {
  const columns = table?.columns ?? [];
  const respell = respeller(columns.map(({ type }) => (isCutShort(dialect, type) ? shortestFloat : undefined)));
  // SQLite calls a view's column BLOB where it has no type.
  const stored = [...columns.entries()].filter(
    ([, { type }]) => kind === 'table' && isLeftAsStored(dialect, type, settings),
  );
  return (batch) => {
    for (const [at, column] of stored) reportStrays(batch, at, column, context);
    return { ...batch, vectors: respell([...batch.vectors]) };
  };
}
