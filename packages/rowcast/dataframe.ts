import { invalidOption, RowcastError } from '../core/index.js';
import { addExportMethod, type ExportMethod } from './export-method.js';

/** What `extendDataFrame` adds. For TypeScript, merge it into the library's class with `declare module`. */
export interface ToExcel {
  toExcel: ExportMethod;
}

/**
 * Adds `frame.toExcel(destination, options)` to a class of frames: danfo's `DataFrame` or `Series`, whose own method
 * it replaces, Arrow's `Table` or `RecordBatch`, or Arquero's `ColumnTable`.
 *
 * @example
 * import { Table } from 'apache-arrow';
 * extendDataFrame(Table);
 */
export function extendDataFrame(frameClass: abstract new (...parameters: never[]) => object): void {
  if (typeof frameClass !== 'function' || !frameClass.prototype) {
    invalidOption("extendDataFrame's argument", 'a class of frames', frameClass);
  }
  if ('isDataFrame' in frameClass && 'deserialize' in frameClass) {
    const message =
      'toExcel cannot be added as a method to nodejs-polars, which exports no DataFrame class. Call toExcel(frame, destination).';
    throw new RowcastError('UNSUPPORTED', message);
  }
  addExportMethod(frameClass.prototype, 'toExcel');
}
