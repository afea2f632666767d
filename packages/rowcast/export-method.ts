import type { Report } from '../export/index.js';
import type { Destination } from '../output/index.js';
import { type ExportOptions, exportData } from './export-data.js';
import type { AnyData, QueryOptions } from './typed-options.js';

/** An export function as a method of its data. */
export type ExportMethod = (destination: Destination, options?: ExportOptions) => Promise<Report>;

/** The same for a query, whose columns it knows as `exportQuery` does. */
export type QueryMethod = <Row = unknown, Data extends AnyData = AnyData>(
  this: Data,
  destination: Destination,
  options?: QueryOptions<Row, Data>,
) => Promise<Report>;

/** Like a method of a class, it is not enumerable. */
export function addExportMethod(prototype: object, name: string): void {
  function value(this: object, destination: Destination, options?: ExportOptions): Promise<Report> {
    return exportData(this, destination, options);
  }
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
}
