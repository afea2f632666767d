import { DAY_MS, isDate, messageOf, RowcastError } from '../../../packages/core/index.js';
import { type Column, isDecimalLike, objectText, VectorBuilder } from '../../../packages/table/index.js';
import type { Field } from './schema.js';

const TYPES: Readonly<Record<string, Omit<Column, 'name'>>> = {
  Int: { type: 'integer', precision: 10 },
  BigInt: { type: 'integer', precision: 19 },
  Float: { type: 'float' },
  Boolean: { type: 'boolean' },
  Bytes: { type: 'binary' },
};

function typeOf({ type, list, native, sizes }: Field): Omit<Column, 'name'> {
  if (list) return { type: 'text' };
  if (type === 'Decimal') {
    if (native === 'Money') return { type: 'money', scale: 2 };
    return sizes.length > 0 ? { type: 'decimal', precision: sizes[0], scale: sizes[1] ?? 0 } : { type: 'decimal' };
  }
  if (type !== 'DateTime') return TYPES[type] ?? { type: 'text' };
  if (native === 'Date') return { type: 'date' };
  // Whatever the column's own type, Prisma takes it to hold an instant in UTC.
  return { type: native === 'Time' || native === 'Timetz' ? 'time' : 'timestamptz', scale: sizes[0] };
}

/** A column with its field's type. A value that an extension made of another kind goes by its own type. */
export class FieldColumn {
  readonly column: Column;
  readonly builder: VectorBuilder;
  readonly #isJson: boolean;

  constructor(name: string, field: Field | undefined) {
    this.column = field ? { name, ...typeOf(field), nativeType: field.type } : { name, type: 'mixed' };
    this.builder = new VectorBuilder(this.column.type);
    this.#isJson = field?.type === 'Json';
  }

  add(value: unknown): void {
    try {
      this.#add(value);
    } catch (cause) {
      const column = this.column.name;
      throw new RowcastError('INVALID_VALUE', `Column "${column}": ${messageOf(cause)}`, { column, cause });
    }
  }

  #add(value: unknown): void {
    const { builder } = this;
    const { type, scale } = this.column;
    const ms = isDate(value) ? value.getTime() : Number.NaN;
    if (value === null || value === undefined) builder.null();
    else if (this.#isJson) builder.text(typeof value === 'object' ? objectText(value) : JSON.stringify(value));
    else if (type === 'date' && ms % DAY_MS === 0) builder.date(ms / DAY_MS);
    else if (type === 'time' && ms >= 0 && ms < DAY_MS) builder.time(ms);
    else if (type === 'float' && typeof value === 'number') builder.number(value);
    else if ((type === 'decimal' || type === 'money') && typeof value === 'object' && isDecimalLike(value)) {
      builder.text(padded(value.toFixed(), scale));
    } else builder.value(value);
  }
}

/** A `Decimal` has dropped the zeros at its end, which the database would have written. */
function padded(digits: string, scale = 0): string {
  if (scale === 0 || !/\d$/.test(digits)) return digits;
  const [whole, fraction = ''] = digits.split('.');
  return `${whole}.${fraction.padEnd(scale, '0')}`;
}
