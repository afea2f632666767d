import { isRecord, RowcastError } from '../../../packages/core/index.js';
import type { Row } from '../../hooks/index.js';
import type { Args } from './driver.js';
import type { Field, Table } from './schema.js';

type Step = [field: string, direction: unknown];

/** Whether a value that Prisma gave finds its own place again. A `Date` has lost any microseconds. */
function isSeekable(field: Field | undefined): boolean {
  if (!field || field.optional || field.list) return false;
  if (field.type !== 'DateTime') return ['Int', 'BigInt', 'String', 'Decimal'].includes(field.type);
  return (
    !field.native || field.native === 'Date' || (/^(Timestamp|DateTime)$/.test(field.native) && field.sizes[0] <= 3)
  );
}

/** The rows that sort after `last`. The first condition is implied by the second, and lets an index be used. */
function after(order: readonly Step[], last: readonly unknown[]): object[] {
  const beyond = (at: number, orEqual = ''): object => ({
    [order[at][0]]: { [(order[at][1] === 'desc' ? 'lt' : 'gt') + orEqual]: last[at] },
  });
  const ties = (count: number): object[] => order.slice(0, count).map(([field], at) => ({ [field]: last[at] }));
  return [beyond(0, 'e'), { OR: order.map((_, at) => ({ AND: [...ties(at), beyond(at)] })) }];
}

function checkArgs({ take = 0, distinct }: Args, { name, key }: Table): void {
  let message: string | undefined;
  if (take < 0) message = 'A negative take cannot be read in pages. Reverse orderBy, and give a positive one.';
  if ([distinct ?? []].flat().length > 0)
    message =
      'Prisma computes distinct in memory, so it cannot be read in pages. Give the result of findMany to exportRows.';
  if (key.length === 0)
    message = `${name} has no unique key to page by. Mark one with @unique, or export it with { client, sql }.`;
  if (message) throw new RowcastError('UNSUPPORTED', message);
}

/**
 * Turns one `findMany` into pages. It runs beneath the application's extensions, so it sees the arguments that they made,
 * and the rows before they mask or drop any.
 */
export class Pager {
  done = false;
  /** Fields that are fetched only to find the next page. */
  readonly added = new Set<string>();
  #count = 0;
  #last: unknown[] | undefined;

  constructor(
    readonly table: Table,
    readonly globalOmit: Record<string, boolean> = {},
  ) {}

  #reveal(args: Args, fields: readonly string[]): Args {
    const { select, omit } = args;
    const hidden = fields.filter((field) => (select ? !select[field] : (omit?.[field] ?? this.globalOmit[field])));
    for (const field of hidden) this.added.add(field);
    if (hidden.length === 0) return args;
    const changes = Object.fromEntries(hidden.map((field) => [field, Boolean(select)]));
    return select ? { ...args, select: { ...select, ...changes } } : { ...args, omit: { ...omit, ...changes } };
  }

  async next(args: Args, size: number, query: (args: Args) => PromiseLike<Row[]>): Promise<Row[]> {
    const { fields, key } = this.table;
    checkArgs(args, this.table);
    const given = [args.orderBy ?? []].flat().flatMap((step): Step[] => (isRecord(step) ? Object.entries(step) : []));
    const order = given.filter(([, direction]) => direction !== undefined);
    order.push(...key.filter((part) => !order.some(([field]) => field === part)).map((part): Step => [part, 'asc']));
    const seeks =
      !args.cursor &&
      order.every(([field, direction]) => typeof direction === 'string' && isSeekable(fields.get(field)));
    const take = Math.min(size, (args.take ?? Number.POSITIVE_INFINITY) - this.#count);
    let page: Args = { ...args, take, orderBy: order.map(([field, direction]) => ({ [field]: direction })) };
    const names = order.map(([field]) => field);
    if (seeks) page = this.#reveal(page, names);
    if (this.#last) page = { ...page, skip: 0, where: { AND: [args.where ?? {}, ...after(order, this.#last)] } };
    else page.skip = (args.skip ?? 0) + this.#count;

    const rows = await query(page);
    this.#count += rows.length;
    this.done = rows.length < take || this.#count === args.take;
    // An extension may change a Date in place.
    const copy = (value: unknown): unknown => (value instanceof Date ? new Date(value) : value);
    if (seeks && !this.done) this.#last = names.map((name) => copy(rows[rows.length - 1][name]));
    return rows;
  }
}
