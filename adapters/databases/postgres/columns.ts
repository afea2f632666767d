import type { Column, ValueType } from '../../../packages/table/index.js';
import type { Spelling } from '../shared/index.js';
import type { PgField } from './driver.js';
import type { Wire } from './wire.js';

/** By the OIDs of pg_type.dat. The server describes a domain by its base type. */
const TYPES: Readonly<Record<number, { type: ValueType; precision?: number }>> = {
  16: { type: 'boolean' },
  17: { type: 'binary' },
  20: { type: 'integer', precision: 19 },
  21: { type: 'integer', precision: 5 },
  23: { type: 'integer', precision: 10 },
  26: { type: 'integer', precision: 10 },
  700: { type: 'float' },
  701: { type: 'float' },
  790: { type: 'money', precision: 19 },
  1082: { type: 'date' },
  1083: { type: 'time' },
  1114: { type: 'timestamp' },
  1184: { type: 'timestamptz' },
  1186: { type: 'duration' },
  1700: { type: 'decimal' },
};

const TYPE_NAMES = `select pg_catalog.format_type(type, modifier)
  from unnest($1::pg_catalog.oid[], $2::pg_catalog.int4[]) with ordinality as field(type, modifier, place) order by place`;

const COMMENTS = `select pg_catalog.col_description(relation, attribute)
  from unnest($1::pg_catalog.oid[], $2::pg_catalog.int4[]) with ordinality as field(relation, attribute, place) order by place`;

/** What a type's modifier declares. */
function declared(type: ValueType, modifier: number): Pick<Column, 'precision' | 'scale'> {
  if (modifier < 0) return {};
  if (type === 'decimal') {
    const precision = (modifier - 4) >> 16;
    // The scale has 11 bits and a sign: numeric(3,-2) holds whole hundreds.
    const scale = (((modifier - 4) & 0x7ff) ^ 1024) - 1024;
    return scale < 0 ? { precision: precision - scale, scale: 0 } : { precision: Math.max(precision, scale), scale };
  }
  // An interval keeps its fields in the upper half.
  const scale = modifier & 0xffff;
  return ['time', 'timestamp', 'timestamptz', 'duration'].includes(type) && scale <= 6 ? { scale } : {};
}

function toColumn({ name, dataTypeID, dataTypeModifier }: PgField): Column {
  const known = TYPES[dataTypeID] ?? { type: 'text' };
  return { name, ...known, ...declared(known.type, dataTypeModifier) };
}

/** What the fields say by themselves. Only the server knows the scale of `money`, which therefore stays its text. */
export function plainColumns(fields: readonly PgField[]): Column[] {
  return fields.map(toColumn).map((column) => (column.type === 'money' ? { name: column.name, type: 'text' } : column));
}

export async function describeColumns(wire: Wire, fields: readonly PgField[]): Promise<Column[]> {
  const types = fields.map((field) => field.dataTypeID);
  const names = await wire.aside(TYPE_NAMES, [`{${types}}`, `{${fields.map((field) => field.dataTypeModifier)}}`]);
  const columns = fields.map(
    (field, index): Column => ({ ...toColumn(field), nativeType: names[index][0] ?? undefined }),
  );
  const amounts = columns.filter((column) => column.type === 'money');
  if (amounts.length > 0) {
    const [[zero]] = await wire.aside('select 0::pg_catalog.money::numeric');
    for (const column of amounts) column.scale = zero?.split('.')[1]?.length ?? 0;
  }
  return columns;
}

export async function addComments(wire: Wire, fields: readonly PgField[], columns: readonly Column[]): Promise<void> {
  const tables = fields.map((field) => field.tableID);
  const comments = await wire.aside(COMMENTS, [`{${tables}}`, `{${fields.map((field) => field.columnID)}}`]);
  // Column 0 stands for the whole row, and has the table's comment.
  for (const [index, column] of columns.entries())
    column.comment = (fields[index].columnID && comments[index][0]) || '';
}

/**
 * `money` is stored as a count of the smallest coin, so another `lc_monetary` would change the amounts. Instead the
 * digits are picked out of whatever the locale puts around them.
 */
export function moneySpelling(scale: number): Spelling {
  return (out, bytes, start, end) => {
    const text = bytes.toString('utf8', start, end);
    const digits = text.replace(/\D/g, '').padStart(scale + 1, '0');
    const whole = digits.length - scale;
    if (/[-(\u2212]/.test(text)) out.text('-');
    out.text(scale > 0 ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : digits);
  };
}
