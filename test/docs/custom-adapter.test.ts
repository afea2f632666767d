import { dirname } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, it } from 'vitest';
import { tempFiles } from '../support/files.js';
import { startExample } from '../support/processes.js';

const path = tempFiles()('statement.xlsx');

it("the example adapter's declared types reach the cells", async () => {
  await startExample('custom-adapter.mjs', dirname(path)).ended;
  const sheet = (await new ExcelJS.Workbook().xlsx.readFile(path)).getWorksheet('Statement');
  expect(sheet.getRow(2).values.slice(1)).toEqual([new Date('2026-03-02'), '00451200', -1250]);
  expect([sheet.getCell('B3').value, sheet.getCell('C3').numFmt, sheet.getCell('C4').result]).toEqual([
    null,
    '0.00',
    -1230.1,
  ]);
});
