import type { ExportData } from '../../adapters/index.js';
import type { Report } from '../export/index.js';
import type { Destination } from '../output/index.js';
import { type ExportOptions, exportData, exportTable } from './export-data.js';
import type { AnyData, QueryOptions, RowsOf, RowsOptions } from './typed-options.js';

/**
 * Exports a query: a knex builder or `db.raw`, `{ client, sql, params }`, or an ORM's query. A list of
 * `{ data, sheet }` gives a sheet each. With `exportQuery<Row>`, a misspelt column is a compile error.
 *
 * @example
 * const report = await exportQuery(db('orders').where('paid', true), 'orders.xlsx', {
 *   columns: { total: { numberFormat: '#,##0.00', total: 'sum' } },
 * });
 * console.log(report.rows, report.warnings);
 */
export function exportQuery<Row = unknown, Data extends AnyData = AnyData>(
  query: Data & ExportData,
  destination: Destination,
  options?: QueryOptions<Row, Data>,
): Promise<Report> {
  return exportData(query, destination, options);
}

/**
 * Exports a DataFrame of danfo.js, polars, Arrow or Arquero, or an object of column arrays.
 *
 * @example
 * await toExcel({ city: ['Oslo', 'Lima'], visitors: [120, 340] }, 'visitors.xlsx');
 */
export function toExcel(frame: ExportData, destination: Destination, options?: ExportOptions): Promise<Report> {
  return exportData(frame, destination, options);
}

/**
 * Exports arrays or objects from an array, a generator, an async iterable or a Node stream. Each is a row, whatever its
 * keys. With `exportRows<Row>`, a misspelt column is a compile error, and `map` gets typed values.
 *
 * @example
 * type Order = { id: number; cents: number };
 * await exportRows<Order>([{ id: 1, cents: 1250 }], 'orders.xlsx', {
 *   columns: { cents: { header: 'Total', map: (cents) => cents / 100 } },
 * });
 */
export function exportRows<Row = unknown, Data extends AnyData = AnyData>(
  rows: Data & RowsOf<Row>,
  destination: Destination,
  options?: RowsOptions<Row, Data>,
): Promise<Report> {
  return exportTable(rows, destination, options);
}
