import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import ExcelJS from 'exceljs';
import { type ExportData, type ExportOptions, exportQuery } from '../../packages/rowcast/index.js';
import { keepSample, tempFiles } from './files.js';

/** Exports any data, and reads the file back with a reader that is not ours. */
export function exporters() {
  const file = tempFiles();

  /** The fields of a plain CSV file, which has every digit. NULL is `null`. */
  async function csv(data: ExportData, options: ExportOptions = {}): Promise<(string | null)[][]> {
    const path = file('out.csv');
    await exportQuery(data, path, { csv: { dialect: 'plain' }, ...options });
    return parse(readFileSync(path), { cast: (text, { quoting }) => (text === '' && !quoting ? null : text) });
  }

  /** The first sheet of an XLSX file, its cells' values, and the report. A blank is `null`. */
  async function xlsx(data: ExportData, options: ExportOptions = {}) {
    const path = file('out.xlsx');
    const report = await exportQuery(data, path, options);
    const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(path)).worksheets;
    if (report.rows < 100) keepSample(path);
    // exceljs goes through every row to count the columns.
    const { columnCount } = sheet;
    const rows = Array.from({ length: sheet.rowCount }, (_, row) =>
      Array.from({ length: columnCount }, (_, column) => sheet.getCell(row + 1, column + 1).value),
    );
    return { sheet, rows, report, path };
  }

  return { csv, xlsx, cells: async (data: ExportData, options?: ExportOptions) => (await xlsx(data, options)).rows };
}
