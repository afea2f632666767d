import { type ExportOptions, exportBuffer, exportQuery, exportResponse, exportRows, type RowOf } from 'rowcast';
import 'rowcast/knex';
import type { Queries, Thing } from './queries.js';
import { type Any, typeOf } from './same.js';

declare const queries: Queries;
declare const things: Thing[];
declare const generated: AsyncGenerator<Thing>;
type MaybeText = string | number | bigint | Date;

await exportRows(things, 'a.xlsx', { rowStyle: (row) => typeOf(row.price).is<string | null>(true) });
await exportBuffer(generated, { rowStyle: (row) => typeOf(row.price).is<string | null>(true) });
await exportQuery(queries.knex, 'a.xlsx', { rowStyle: (row) => typeOf(row.price).is<MaybeText | null>(true) });
await queries.knex.exportTo('a.xlsx', { rowStyle: (row) => typeOf(row.id).is<number>(true) });
await exportResponse(queries.kysely, { rowStyle: (row) => typeOf(row.seen).is<Date | null>(true) });
await exportQuery(queries.drizzle, 'a.xlsx', {
  rowStyle: (row) => typeOf(row.name).is<string | null>(true) || typeOf(row.big).is<number | bigint | null>(true),
});
await exportQuery(queries.drizzleJoin, 'a.xlsx', {
  rowStyle: (row) => typeOf(row['things.id']).is<number>(true) || typeOf(row['Kind.json']).is<string | null>(true),
});
await exportQuery({ model: queries.prisma, options: { select: { name: true, price: true } } }, 'a.xlsx', {
  rowStyle: (row) => typeOf(row.name).is<string | null>(true) || typeOf(row.price).is<number | string | null>(true),
});

// Inferred names are suggestions, and an annotation may narrow the row.
await exportQuery(queries.kysely, 'a.xlsx', {
  select: ['added'],
  omit: ['added'],
  splitBy: 'added',
  columns: { added: {}, cost: { map: (cost) => typeOf(cost).is<Any>(true) } },
  rowStyle: (row) => typeOf(row.added).is<Any>(true),
});
await exportQuery(queries.drizzleFindMany, 'a.xlsx', {
  rowStyle: (row: { id: number; price: number | null }) => row.price === 0 && {},
});

// Where the items are not what callbacks get, nothing is claimed.
await exportRows(queries.knex.stream(), 'a.xlsx', { rowStyle: (row) => typeOf(row).is<Any>(true) });
await exportRows([things], 'a.xlsx', { rowStyle: (row) => typeOf(row).is<Any>(true) });
await exportQuery([{ data: things, sheet: 'A' }], 'a.xlsx', { rowStyle: (row) => typeOf(row).is<Any>(true) });

// RowOf names the inferred row, and so makes it binding.
await exportQuery(queries.prismaSelect, 'a.xlsx', {
  columns: { 'holder.born': { map: (born) => typeOf(born).is<Date | null>(true) } },
  // @ts-expect-error: it was not selected
  select: ['shop'],
} satisfies ExportOptions<RowOf<typeof queries.prismaSelect>>);
await exportQuery<RowOf<typeof queries.kysely>>(queries.kysely, 'a.xlsx', {
  columns: { id: { map: (id) => typeOf(id).is<number>(true) } },
  // @ts-expect-error: it is selected as cost
  omit: ['price'],
});
