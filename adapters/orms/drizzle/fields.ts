import { isRecord } from '../../../packages/core/index.js';
import type { Decoder } from '../shared/index.js';

/** One entry of a selection. `name` is its path, such as `customer.name`. */
export interface Field {
  name: string;
  decode?: Decoder;
}

/** A column, an SQL expression, an aliased one, a subquery, or the decoder of any of these. */
interface Selectable {
  columnType?: string;
  mapFrom?: unknown;
  /** The type of an array's elements. */
  baseColumn?: Selectable;
  mapFromDriverValue?(value: unknown): unknown;
  decoder?: Selectable;
  sql?: Selectable;
  _?: { selectedFields?: Record<string, Selectable> };
}

const TABLE_COLUMNS = Symbol.for('drizzle:Columns');
const ENTITY_KIND = Symbol.for('drizzle:entityKind');

/** SQLite has no such types, so only Drizzle knows what the stored integers and bytes mean. */
const ENCODED_TYPES = ['SQLiteTimestamp', 'SQLiteBoolean', 'SQLiteBigInt', 'SQLiteBlobJson'];

/** Drizzle's other decoders only turn the driver's values into JavaScript's, and the SQL type says it better. */
function decoderOf(field: Selectable): Selectable | undefined {
  if (field.baseColumn) return decoderOf(field.baseColumn) && field;
  if (field.columnType) return ENCODED_TYPES.includes(field.columnType) || field.mapFrom ? field : undefined;
  const inner = field.decoder ?? field.sql ?? Object.values(field._?.selectedFields ?? {})[0];
  if (inner) return decoderOf(inner);
  const decode: unknown = field.mapFromDriverValue;
  return decode === Number || decode === String || decode === BigInt ? undefined : field;
}

/** `sql` without `mapWith` shares one decoder that does nothing, and a new expression shows which that is. */
function isIdle(decoder: Selectable, statement: object): boolean {
  return decoder === new (statement.constructor as new (chunks: unknown[]) => Selectable)([]).decoder;
}

/** A selection's entries, in the order of the statement's columns. `statement` is the query's `getSQL()`. */
export function fieldsOf(selection: object, statement: object, prefix = ''): Field[] {
  return Object.entries(selection).flatMap(([key, value]: [string, unknown]): Field[] => {
    if (!isRecord(value)) return [];
    const name = prefix + key;
    const nested = TABLE_COLUMNS in value ? value[TABLE_COLUMNS] : ENTITY_KIND in value.constructor ? undefined : value;
    if (nested) return fieldsOf(nested, statement, `${name}.`);
    const decoder = decoderOf(value);
    if (!decoder || isIdle(decoder, statement)) return [{ name }];
    return [{ name, decode: (raw) => (raw === null ? null : decoder.mapFromDriverValue?.(raw)) }];
  });
}
