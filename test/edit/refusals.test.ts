import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { changeParts } from './support.js';

const file = tempFiles();
const ROWS = [{ n: 1 }, { n: 2 }];

async function changed(changes) {
  const path = file('book.xlsx');
  await exportRows(ROWS, path, { sheet: 'Data' });
  return changeParts(path, changes);
}

async function expectRefusal(path, edit, code, words) {
  const before = readFileSync(path);
  await expect(edit()).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  expect(readFileSync(path).equals(before)).toBe(true);
}

describe('an edit that would spoil the file is refused, and leaves it as it was', () => {
  it('for a rule with a date, where dates start in 1904', async () => {
    const path = await changed({
      'xl/workbook.xml': (xml) =>
        xml.replace(/(<workbookPr[^>]*>)?<bookViews>/, '<workbookPr date1904="1"/><bookViews>'),
    });
    const workbook = await Workbook.open(path);
    workbook.sheet('Data').addValidation('C1', { type: 'date', between: ['2024-01-01', '2024-01-31'] });
    await expectRefusal(path, () => workbook.save(path), 'UNSUPPORTED', 'dates start in 1904');
  });

  it('for a sheet whose rows are stored out of order', async () => {
    const path = await changed({
      'xl/worksheets/sheet1.xml': (xml) => xml.replace(/(<row r="2".*?<\/row>)(<row r="3".*?<\/row>)/, '$2$1'),
    });
    const overlay = { append: true, sheet: 'Data', ifSheetExists: 'overlay', startAt: 'D1' } as const;
    await expectRefusal(path, () => exportRows(ROWS, path, overlay), 'UNSUPPORTED', 'stored out of order');
  });
});
