import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { Row } from '../../hooks/index.js';
import { type Args, type Client, propertyOf } from './driver.js';
import type { Field, Schema, Table } from './schema.js';

/** Takes one column's value of a row. `field` is absent where the schema does not give the type. */
export type Visit = (name: string, field: Field | undefined, value: unknown) => void;

/** What the arguments of `findMany` ask for, of one model and of the relations under it. */
export class Selection {
  readonly #table: Table;
  readonly #prefix: string;
  readonly #computed: readonly string[];
  readonly #keys: string[];
  /** `_count` as it stands in a record, without its numbers. */
  readonly #counts: Row;
  readonly #relations = new Map<string, Selection>();

  constructor(
    readonly client: Client,
    readonly schema: Schema,
    model: string,
    { select, include, omit }: Args,
    prefix = '',
  ) {
    this.#table = schema.get(model) as Table;
    this.#prefix = prefix;
    this.#computed = Object.keys(client._extensions.getAllComputedFields(model) ?? {});
    const scalars = [...this.#table.fields.values()].filter(({ type }) => !schema.has(type)).map(({ name }) => name);
    const isShown = (key: string): boolean => !(omit?.[key] ?? client._globalOmit?.[propertyOf(model)]?.[key]);
    const named = Object.entries(select ?? include ?? {}).filter(([, value]) => value && typeof value !== 'symbol');
    const usual = select ? [] : [...scalars, ...this.#computed].filter(isShown);
    this.#keys = [...new Set([...usual, ...named.map(([key]) => key)])].filter((key) => key !== 'toJSON');
    const lists = [...this.#table.fields.values()].filter(({ type, list }) => list && schema.has(type));
    const counted: Args['select'] = Object((select ?? include)?._count).select;
    this.#counts = Object.fromEntries(lists.flatMap(({ name }) => (!counted || counted[name] ? [[name, null]] : [])));
    for (const [key, args] of named) this.#relation(key, isRecord(args) ? args : {});
  }

  #relation(key: string, args: Args = {}): Selection | undefined {
    const field = this.#table.fields.get(key);
    if (!field || !this.schema.has(field.type)) return undefined;
    const path = this.#prefix + key;
    if (field.list) {
      const message = `The relation ${path} nests many rows, which a sheet cannot hold. Export ${field.type} and include its parent, or select _count.`;
      throw new RowcastError('UNSUPPORTED', message);
    }
    const selection = this.#relations.get(key) ?? new Selection(this.client, this.schema, field.type, args, `${path}.`);
    this.#relations.set(key, selection);
    return selection;
  }

  /** Visits a record as `JSON.stringify` would see it. Without a record, it visits the columns that one would have. */
  walk(record: Row | undefined, visit: Visit, skipped?: ReadonlySet<string>): void {
    const shown = (typeof record?.toJSON === 'function' ? record.toJSON() : record) as Row | undefined;
    for (const key of shown ? Object.keys(shown) : this.#keys) {
      const value = shown?.[key];
      const isComputed = this.#computed.includes(key);
      if (skipped?.has(key) || typeof value === 'function') continue;
      const relation = isComputed ? undefined : this.#relation(key);
      if (relation) relation.walk(isRecord(value) ? value : undefined, visit);
      else if (key !== '_count') visit(this.#prefix + key, isComputed ? undefined : this.#table.fields.get(key), value);
      else
        for (const [name, count] of Object.entries(value ?? this.#counts))
          visit(`${this.#prefix}_count.${name}`, undefined, count);
    }
  }
}
