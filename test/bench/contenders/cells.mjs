// node cells.mjs stream|memory|exceljs|exceljs-styles ROWS PATH
import { rowAt } from '../cell-rows.mjs';

const [writer, count, path] = process.argv.slice(2);
const ROWS = Number(count);

if (writer.startsWith('exceljs')) {
  const { default: ExcelJS } = await import('exceljs');
  const workbook = new ExcelJS.stream.xlsx.WorkbookWriter({ filename: path, useStyles: writer === 'exceljs-styles' });
  const sheet = workbook.addWorksheet('Cells');
  for (let row = 0; row < ROWS; row++) sheet.addRow(rowAt(row)).commit();
  await workbook.commit();
} else {
  const { Workbook } = await import('rowcast/workbook');
  const streaming = writer === 'stream';
  const workbook = streaming ? Workbook.stream(path) : new Workbook();
  const sheet = workbook.addSheet('Cells');
  for (let row = 0; row < ROWS; row++) {
    sheet.appendRow(rowAt(row));
    if (streaming) await workbook.flush();
  }
  await (streaming ? workbook.save() : workbook.save(path));
}
