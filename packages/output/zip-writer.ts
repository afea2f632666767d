import { MAX_COLUMNS, MAX_ROWS } from '../core/index.js';
import { type CsvOptions, createCsvWriter } from '../formats/csv/index.js';
import type { BookWriter, WriterContext } from '../sheet/index.js';
import type { ZipSink } from './zip-sink.js';

/** Writes each sheet of a workbook as a CSV file of the archive. */
export function createZipWriter(zip: ZipSink, context: WriterContext, csv: CsvOptions): BookWriter {
  let file: BookWriter | undefined;
  return {
    limits: { rows: MAX_ROWS, columns: MAX_COLUMNS, sheetBytes: Infinity },
    async addSheet(sheet) {
      await file?.finish();
      await zip.startFile(sheet.name);
      file = await createCsvWriter(context, csv);
      return file.addSheet(sheet);
    },
    finish: async () => file?.finish(),
    discard: async () => file?.discard(),
  };
}
