// All of this compiles against 0.1.0, where columns had any name and callbacks got `any`.
import { Readable } from 'node:stream';
import type { Knex } from 'knex';
import {
  type ColumnOptions,
  type ComputedColumn,
  createRowStream,
  type Destination,
  type ExportData,
  type ExportOptions,
  exportQuery,
  exportResponse,
  exportRows,
  exportSheets,
  exportStream,
  type Report,
  type SheetData,
  type SheetOptions,
  toExcel,
} from 'rowcast';
import type { ToExcel } from 'rowcast/dataframe';
import 'rowcast/knex';
import type { LoadedSheet, RowObject, StreamedSheet } from 'rowcast/read';
import { Workbook } from 'rowcast/workbook';

interface Order {
  id: number;
  total: string;
  email: string | null;
}
declare const orders: Order[];
declare const db: Knex;
declare const names: string[];
declare const either: boolean;
const query = db<Order>('orders').select('id', 'total', 'email');

// Names that the type lacks, and callbacks that contradict it.
await exportRows(orders, 'a.xlsx', {
  select: ['id', 'extra', ...names],
  columns: {
    extra: { width: 9 },
    email: { map: (email) => email.toLowerCase() },
    total: { map: (total, row) => total * row.rate },
    id: { map: (id: string, row: { other: Date }) => id + row.other },
  },
  computed: [{ header: 'Twice', formula: '[@total]*2', value: (row) => row.total * 2 }],
});
await exportQuery(query, 'a.xlsx', { select: names, columns: { total: { map: (total) => total.toFixed(2) } } });
await query.exportTo('a.xlsx', { columns: { [names.join()]: { map: (value, { rate }) => value * rate } } });
exportStream(orders, { select: ['extra'], columns: { email: { map: (email) => email.length } } });
await exportResponse(query, { columns: { extra: { map: (extra) => extra.length }, id: undefined } });
createRowStream({ select: names, columns: { id: { map: (id, row) => id + row.extra } } });

// Any data.
await exportRows([], 'a.xlsx', { select: ['a'] });
await exportRows([[1, 'a']], 'a.xlsx', { select: ['id', 'name'], columns: { id: { map: (_, [id]) => id } } });
await exportRows([1, null, undefined], 'a.xlsx');
await exportRows('text', 'a.xlsx');
await exportRows(either ? orders : Readable.from(orders), 'a.xlsx', { select: ['extra'] });
await exportRows(JSON.parse('[]'), 'a.xlsx', { columns: { a: { map: (a) => a.b } } });
await exportRows(orders as Iterable<unknown>, 'a.xlsx', { columns: { a: { map: (a) => a.b } } });
await exportQuery({ client: db, sql: 'select 1', params: [1] }, 'a.xlsx');
await exportQuery(either ? query : db.raw('select 1'), 'a.xlsx', undefined);
await exportQuery(class Model {}, 'a.xlsx');

// The exported types, without arguments.
const column: ColumnOptions = { map: (value, row) => value.a + row.b };
const computed: ComputedColumn = { header: 'A', formula: '1', value: (row) => row.a };
const sheet: SheetOptions = { select: names, columns: { a: column }, computed: [computed] };
const sheets: SheetData[] = [{ data: orders, ...sheet }];
const options: ExportOptions = { ...sheet, format: 'csv' };
interface OwnOptions extends ExportOptions {
  user?: string;
  select?: string[];
}
declare module 'rowcast' {
  interface ExportOptions {
    tenant?: string;
  }
}
declare const own: OwnOptions;
for (const each of [sheet, options, own, {} as Partial<ExportOptions>, {} as Omit<ExportOptions, 'format'>]) {
  await exportRows(orders, 'a.xlsx', each);
  await exportQuery(query, 'a.xlsx', { ...each, sheet: 'A', tenant: 'a' });
  await exportSheets(sheets, 'a.xlsx', each);
}
options.select?.[0]?.toUpperCase();
options.columns?.anything?.map?.(1, 2, 3);

// Wrappers.
export async function generic<
  Row,
  Query extends Knex.QueryBuilder,
  Data extends ExportData,
  Options extends ExportOptions,
>(rows: Row[], keys: (keyof Row & string)[], builder: Query, data: Data, given: Options): Promise<void> {
  const columns: { [Key in keyof Row]?: ColumnOptions } & Record<string, ColumnOptions> = Object.create(null);
  await exportRows(rows, 'a.xlsx', { select: keys, columns });
  await exportRows(rows, 'a.xlsx', { select: ['a'], columns: { a: { map: (a, row) => a.b + row.c } } });
  await exportRows(rows, 'a.xlsx', given);
  await exportQuery(data, 'a.xlsx', { ...given, columns: { a: { map: (a) => a.b } } });
  await exportQuery(builder, 'a.xlsx', options);
  await builder.exportTo('a.xlsx', { select: ['a'], columns: { a: { map: (a) => a.b } } });
  await db<Row & object>('a').exportTo('a.xlsx', given);
  exportStream(rows, { select: keys, columns: { a: { map: (a) => a.b } } });
  await exportResponse(data, given);
}
export const logged: typeof exportRows = (rows, to, given) =>
  exportRows(rows, to, { ...given, sheet: given?.sheet ?? 'A' });
export const retried: typeof exportQuery = (data, to, given) => exportQuery(data, to, given);
export const viaSheets: typeof exportQuery = (data, to, given) => exportSheets([{ data }], to, given);
export const streamed: typeof exportStream = (data, given) => exportStream(data, given);
export const rowStream: typeof createRowStream = (given) => createRowStream({ format: 'csv', ...given });
export const annotated: typeof exportQuery = (data: ExportData, to: Destination, given?: ExportOptions) =>
  toExcel(data, to, given);
export const spread = (...all: Parameters<typeof exportQuery>) => exportQuery(...all);
export const spreadRows = (...all: Parameters<typeof exportRows>) => exportRows(...all);
export const spreadResponse = (...all: Parameters<typeof exportResponse>) => exportResponse(...all);
export const third: Parameters<typeof exportRows>[2] = { select: ['a'], columns: { a: { map: (a) => a.b } } };
export const read = (given: NonNullable<Parameters<typeof exportQuery>[2]>) => given.columns?.anything?.header;
export const plain: ((data: Order[], to: string, given?: ExportOptions) => Promise<Report>)[] = [
  exportRows,
  exportQuery,
  toExcel,
];
export const method: ToExcel['toExcel'] = query.exportTo;
export const builder: Knex.QueryBuilder = query;
await (either ? exportRows : exportQuery)(orders, 'a.xlsx', options);
await (either ? toExcel : exportQuery)(orders, 'a.xlsx', options);
await exportRows.call(undefined, orders, 'a.xlsx', options);
await exportQuery.bind(undefined, query)('a.xlsx', options);

// Reading, and the workbook.
declare const loaded: LoadedSheet;
const [{ id = null, ...others } = {}] = loaded.objects();
export const row: RowObject = { id, ...others };
export const returned: ReturnType<LoadedSheet['objects']>[number]['id'] = 1;
export const double: Pick<LoadedSheet, 'objects'> = { objects: () => [row] };
export const streamedDouble: Pick<StreamedSheet, 'objects'> = {
  async *objects() {
    yield row;
  },
};
// @ts-expect-error: only a type argument says what the file holds.
export const assumed: Order[] = loaded.objects();

declare const other: Buffer;
export let bytes = await new Workbook().toBuffer();
bytes = other;
export class Cached extends Workbook {
  override async toBuffer(): Promise<Buffer> {
    return other;
  }
}

// A library emits declarations, in which these types must have a name.
export const passed = (given: Parameters<typeof exportRows>[2]) => given;
export const bound = exportQuery.bind(undefined, query);
export const functions = { exportRows, exportStream };

declare const isStream: boolean;
void (isStream ? exportStream : exportResponse)([{ id: 1 }], { select: ['id'] });
await (isStream ? exportRows : exportQuery)([{ id: 1 }], 'orders.xlsx', { select: ['id'] });
