import { type Column, VectorBuilder } from '../../../packages/table/index.js';
import type { DuckdbType, DuckdbValue } from './driver.js';
import { type Adder, scalarFor, type Zone } from './scalars.js';

/** Values of `DuckDBTypeId`. */
const [ENUM, LIST, STRUCT, MAP, UNION, ARRAY, VARIANT] = [23, 24, 25, 26, 28, 33, 41];
const TEXT: DuckdbType = { typeId: 17 };

const isNested = ({ typeId }: DuckdbType): boolean => [LIST, STRUCT, MAP, ARRAY].includes(typeId);
const isChoice = ({ typeId }: DuckdbType): boolean => typeId === UNION || typeId === VARIANT;

/** What a union or a variant holds, with its type. Any other value is given back. */
function chosen(type: DuckdbType, value: unknown): [DuckdbType, unknown] {
  if (value === null || !isChoice(type)) return [type, value];
  const choice = value as DuckdbValue;
  const inner = type.typeId === UNION ? type.memberTypes?.[type.memberTags?.indexOf(choice.tag) ?? -1] : choice.type;
  return chosen(inner ?? TEXT, choice.value);
}

/** Numbers keep every digit, and dates and times are spelled as in a column of their own. */
function jsonWriter(zone: Zone | undefined): (type: DuckdbType | undefined, value: unknown) => string {
  const builder = new VectorBuilder('text');
  function scalar(native: DuckdbType, value: unknown): string {
    const { type, add } = scalarFor(native);
    add(builder, value, zone);
    const text = builder.finish().bytes.toString();
    if (type === 'binary') return `"0x${text.toUpperCase()}"`;
    const bare = ['integer', 'decimal', 'float', 'boolean'].includes(type) && !/Infinity|NaN/.test(text);
    return bare || native.alias === 'JSON' ? text : JSON.stringify(text);
  }
  return function json(declared, given): string {
    const [type, value] = chosen(declared ?? TEXT, given);
    if (value === null) return 'null';
    if (!isNested(type)) return scalar(type, value);
    const { items, entries } = value as DuckdbValue;
    if (items) return `[${items.map((item, at) => json(type.valueType ?? type.entryTypes?.[at], item)).join()}]`;
    const quoted = (key: string): string => (key.startsWith('"') ? key : JSON.stringify(key));
    const members = Array.isArray(entries)
      ? entries.map(({ key, value }) => `${quoted(json(type.keyType, key))}:${json(type.valueType, value)}`)
      : (type.entryNames ?? []).map(
          (name, at) => `${JSON.stringify(name)}:${json(type.entryTypes?.[at], Reflect.get(entries, name))}`,
        );
    return `{${members.join()}}`;
  };
}

export function toColumn(name: string, native: DuckdbType): Column {
  // An enum's own text lists all its values.
  const nativeType = native.alias ?? (native.typeId === ENUM ? 'ENUM' : String(native));
  if (isChoice(native)) return { name, type: 'mixed', nativeType };
  const { type, precision = native.width, scale = native.scale } = scalarFor(native);
  return { name, type, nativeType, precision, scale };
}

export function adderFor(declared: DuckdbType, zone: Zone | undefined): Adder {
  if (!isNested(declared) && !isChoice(declared)) return scalarFor(declared).add;
  const json = jsonWriter(zone);
  return (out, given) => {
    const [type, value] = chosen(declared, given);
    if (value === null) return out.null();
    if (isNested(type)) return out.text(json(type, value));
    const scalar = scalarFor(type);
    scalar.add(out, value, zone);
    out.as(scalar.type);
  };
}
