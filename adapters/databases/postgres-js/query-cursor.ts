import type { PgField } from '../postgres/index.js';
import type { Cursor, CursorRow, TextRow } from '../postgres-cursor/index.js';
import type { Field, Query } from './driver.js';

/** Class 57P is an operator's doing, and class 28 a refused login. The others are the driver's and the system's. */
const LOST = /^(57P|08|28|3D000|53300|CONNECT|QUEUE_TIMEOUT|E[A-Z_]{3,}$)/;

/** The driver drops each field's type modifier, so it is looked up where the field is a table's column. */
const modifiers = (fields: readonly Field[]): string => `
  select case when t.typtype = 'd' then t.typtypmod else a.atttypmod end
  from unnest('{${fields.map(({ table }) => table)}}'::pg_catalog.oid[], '{${fields.map(({ number }) => number)}}'::pg_catalog.int4[])
    with ordinality as field(relation, attribute, place)
  left join pg_catalog.pg_attribute a on a.attrelid = relation and a.attnum = attribute
  left join pg_catalog.pg_type t on t.oid = a.atttypid
  order by place`;

/** Reads copies of a query, so that the application's own stays unsent and can be exported again. */
export class QueryCursor implements Cursor {
  /** As the application sees them. They are known once the first batch has come. */
  fields: readonly Field[] = [];
  readonly #query: Query;
  #current: Query | undefined;
  #cancelled = false;

  constructor(query: Query) {
    this.#query = query;
  }

  #make(strings: readonly string[], args: readonly unknown[], options: object): Query {
    if (this.#cancelled) throw new Error('The export has stopped.');
    const Maker = this.#query.constructor as new (...parts: unknown[]) => Query;
    this.#current = new Maker(strings, args, this.#query.handler, options).raw().transform(false);
    return this.#current;
  }

  #copy(): Query {
    return this.#make(this.#query.strings, this.#query.args, { prepare: false });
  }

  async describe(): Promise<PgField[]> {
    const { columns } = (await this.#copy().describe()) as { columns: Field[] | null };
    this.fields = (columns ?? []).map((field) =>
      this.#query.untransformed ? { ...field, name: field._name ?? field.name } : field,
    );
    const declared = this.fields.some(({ table }) => table) ? await this.aside(modifiers(this.fields)) : [];
    return this.fields.map(({ name, type, table, number }, index) => ({
      name,
      tableID: table,
      columnID: number,
      dataTypeID: type,
      dataTypeModifier: Number(declared[index]?.[0] ?? -1),
    }));
  }

  async aside(text: string): Promise<TextRow[]> {
    const rows = (await this.#make([text], [], { simple: true })) as CursorRow[];
    return rows.map((row) => row.map((value) => value?.toString() ?? null));
  }

  async fetch(size: () => number, take: (rows: CursorRow[]) => Promise<boolean>): Promise<void> {
    const query = this.#copy();
    // The driver takes one count for all fetches, and turns it into a number anew for each.
    const fetches = query.cursor({ valueOf: size })[Symbol.asyncIterator]();
    for (let next = await fetches.next(); !next.done; next = await fetches.next()) {
      if (await take(next.value)) continue;
      fetches.return?.();
      // The cursor is closed once the driver has settled the query, which a further `next` waits for.
      await fetches.next();
      return;
    }
  }

  parse(text: string, position: number): unknown {
    const { parser } = this.fields[position];
    return parser ? parser(text) : text;
  }

  cancel(): void {
    this.#cancelled = true;
    this.#current?.cancel().catch(() => {});
  }

  isLost(error: unknown): boolean {
    return LOST.test(Object(error).code ?? '');
  }
}
