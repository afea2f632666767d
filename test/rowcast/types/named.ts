import { Readable } from 'node:stream';
import type { Knex } from 'knex';
import {
  type ColumnName,
  createRowStream,
  type ExportOptions,
  exportBuffer,
  exportQuery,
  exportResponse,
  exportRows,
  exportSheets,
  exportStream,
  type QueryRow,
  type SheetData,
  toExcel,
} from 'rowcast';
import 'rowcast/knex';
import type { LoadedSheet, StreamedSheet } from 'rowcast/read';
import { Workbook } from 'rowcast/workbook';
import { type Any, typeOf } from './same.js';

interface Order {
  id: number;
  total: string;
  status: 'open' | 'paid';
  placed: Date;
  note?: string;
  customer: { name: string; address: { city: string } } | null;
  items: { sku: string }[];
  parent?: Order;
  extra: Any;
}
declare const orders: Order[];
declare const db: Knex;

await exportRows<Order>(orders, 'a.xlsx', {
  select: ['id', 'customer.address.city', 'items.0.sku', 'parent.parent.parent.parent.id', 'extra.anything'],
  omit: ['customer'],
  splitBy: 'status',
  charts: [{ type: 'column', categories: 'status', series: ['total', 'A header'] }],
  columns: {
    total: { map: (total, row) => typeOf(total).is<string>(true) || typeOf(row).is<Order>(true) },
    note: { map: (note) => typeOf(note).is<string | null>(true) },
    extra: { map: (extra) => typeOf(extra).is<Any>(true) },
    placed: { link: (placed) => placed.toISOString() },
    'customer.address.city': { map: (city) => typeOf(city).is<string | null>(true) },
    'parent.id': { map: (id) => typeOf(id).is<number | null>(true) },
  },
  computed: [{ header: 'Next', formula: '[@id]+1', value: (row) => typeOf(row).is<Order>(true) }],
  rowStyle: (row) => typeOf(row).is<Order>(true),
});
await exportRows<Order>(orders, 'a.xlsx', {
  // @ts-expect-error: misspelt
  select: ['totl'],
  // @ts-expect-error: misspelt
  omit: ['customer.nmae'],
  // @ts-expect-error: a date is one value
  splitBy: 'placed.getTime',
  // @ts-expect-error: the note may be null
  columns: { note: { map: (note: string) => note } },
});
// @ts-expect-error: misspelt
await exportRows<Order>(orders, 'a.xlsx', { columns: { id: {}, totl: { width: 9 } } });
// @ts-expect-error: these are other rows
await exportRows<Order>([{ name: 'Ann' }], 'a.xlsx');
await exportRows<Order>(Readable.from(orders), 'a.xlsx', { select: ['id'] });

// Unions, arrays, records and models.
type Event = { kind: 'sale'; cents: number } | { kind: 'visit'; page: string };
await exportRows<Event>([], 'a.xlsx', {
  columns: {
    kind: { map: (kind) => typeOf(kind).is<'sale' | 'visit'>(true) },
    cents: { map: (cents) => typeOf(cents).is<number | null>(true) },
  },
});
await exportRows<[number, string]>([], 'a.xlsx', {
  select: ['id', 'name'],
  rowStyle: ([id]) => typeOf(id).is<number>(true),
});
await exportRows<Record<string, number>>([], 'a.xlsx', {
  select: ['any'],
  columns: { any: { map: (n) => n?.toFixed() } },
});
await exportRows<Any>(orders, 'a.xlsx', { select: ['any'] });
await exportQuery<Any>(db('orders'), 'a.xlsx', { rowStyle: (row) => typeOf(row).is<Any>(true) });
await exportRows<object>(orders, 'a.xlsx', { select: ['any'] });
declare class User {
  born: Date;
  get age(): number;
  save(): void;
  toJSON(): { born: string; label: string };
}
typeOf('' as ColumnName<User>).is<'born' | 'label' | 'age'>(true);
await exportRows<User>([], 'a.xlsx', {
  columns: { born: { map: (born, user) => typeOf(born).is<string>(true) || typeOf(user).is<User>(true) } },
});

// A query's values come by their SQL types.
type MaybeText = string | number | bigint | Date;
await exportQuery<Order>(db('orders'), 'a.xlsx', {
  columns: {
    id: { map: (id) => typeOf(id).is<number>(true) },
    total: { map: (total) => typeOf(total).is<MaybeText>(true) },
    status: { map: (status) => typeOf(status).is<'open' | 'paid'>(true) },
    items: { map: (items) => typeOf(items).is<string>(true) },
    'customer.name': { width: 9 },
  },
  rowStyle: (row) => typeOf(row.placed).is<Date>(true),
});
// @ts-expect-error: misspelt
await exportQuery<Order>(db('orders'), 'a.xlsx', { select: ['totl'] });
// @ts-expect-error: misspelt
await db('orders').exportTo<Order>('a.xlsx', { omit: ['totl'] });

// These take rows or a query.
await exportBuffer<Order>(orders, { columns: { total: { map: (total) => typeOf(total).is<string>(true) } } });
await exportBuffer<Order>(db('orders'), { columns: { total: { map: (total) => typeOf(total).is<MaybeText>(true) } } });
exportResponse<Order>(orders, { rowStyle: (row) => typeOf(row).is<Order>(true) });
exportStream<Order>(orders, { rowStyle: (row) => typeOf(row.id).is<number>(true) });
await exportResponse<Order>(db('orders'), { rowStyle: (row) => typeOf(row.total).is<MaybeText>(true) });
// @ts-expect-error: misspelt
exportStream<Order>(orders, { select: ['totl'] });
// @ts-expect-error: misspelt
await exportResponse<Order>(db('orders'), { select: ['totl'] });
// @ts-expect-error: misspelt
createRowStream<Order>({ select: ['totl'] });

// Options of their own, typed or not, go to any call.
const typed: ExportOptions<Order> = { select: ['id'], columns: { id: { map: (id) => typeOf(id).is<number>(true) } } };
const forQuery: ExportOptions<QueryRow<Order>> = { select: ['id'] };
const house: ExportOptions = { theme: 'report' };
await exportRows<Order>(orders, 'a.xlsx', typed);
await exportRows<Order>(orders, 'a.xlsx', house);
await exportRows<Order>(orders, 'a.xlsx', { theme: house, select: ['id'] });
await exportRows(orders, 'a.xlsx', typed);
await exportQuery<Order>(db('orders'), 'a.xlsx', forQuery);
await exportQuery(db('orders'), 'a.xlsx', forQuery);
await toExcel({}, 'a.xlsx', typed);
await exportSheets([{ data: orders, select: ['id'] } satisfies SheetData<Order>], 'a.xlsx');
// @ts-expect-error: misspelt
await exportSheets([{ data: orders, select: ['totl'] } satisfies SheetData<Order>], 'a.xlsx');
export const wrapper = <Row extends object>(rows: Row[], options: ExportOptions<Row>) => [
  exportRows<Row>(rows, 'a.xlsx', options),
  exportRows(rows, 'a.xlsx', options),
];

declare const loaded: LoadedSheet;
declare const streamed: StreamedSheet;
typeOf(loaded.objects<Order>()).is<Order[]>(true);
typeOf(streamed.objects<Order>()).is<AsyncIterable<Order>>(true);

new Response(await new Workbook().toBuffer());
new Blob([await new Workbook().toBuffer(), await exportBuffer(orders)]);
new Response(await exportBuffer(orders));
