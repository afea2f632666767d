import type { ExportData } from '../../adapters/index.js';
import type { Report } from '../export/index.js';
import type { Destination } from '../output/index.js';
import { type ExportOptions, exportData, exportTable } from './export-data.js';

/** Exports a query: a knex builder or `knex.raw`, `{ client, sql, params }`, or an ORM's query. A list of `{ data, sheet }` gives a sheet each. */
export function exportQuery(query: ExportData, destination: Destination, options?: ExportOptions): Promise<Report> {
  return exportData(query, destination, options);
}

/** Exports a DataFrame of danfo.js, polars, Arrow or Arquero, or an object of column arrays. */
export function toExcel(frame: ExportData, destination: Destination, options?: ExportOptions): Promise<Report> {
  return exportData(frame, destination, options);
}

/** Exports arrays or objects from an array, a generator, an async iterable or a Node stream. Each is a row, whatever its keys. */
export function exportRows(
  rows: Iterable<unknown> | AsyncIterable<unknown>,
  destination: Destination,
  options?: ExportOptions,
): Promise<Report> {
  return exportTable(rows, destination, options);
}
