import { expect, it } from 'vitest';
import { exportSheets } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';
import { openBook, valuesOf } from '../support/sheets.js';

const tempFile = tempFiles();
const data = [{ id: 1, pin: 2, note: 3 }];

it.each([
  [{ theme: { omit: ['pin'] } }, { theme: 'report' }, ['ID', 'Note']],
  [{ theme: 'report' }, { theme: { omit: ['pin'] } }, ['ID', 'Note']],
  [{ theme: { omit: ['pin'] } }, { omit: ['note'] }, ['id']],
  [{ omit: ['pin'] }, { omit: ['note'] }, ['id']],
  [{ omit: ['pin'] }, { theme: { omit: ['note'] } }, ['id']],
  [{ theme: { omit: ['pin'] } }, { omit: [] }, ['id', 'pin', 'note']],
])('what %j omits for the file is settled with the %j of a sheet', async (file, sheet, headers) => {
  const path = tempFile('out.xlsx');
  await exportSheets([{ data, ...sheet }], path, file);
  expect(valuesOf((await openBook(path)).worksheets[0])[0]).toEqual(headers);
});
