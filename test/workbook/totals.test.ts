import { expect, it } from 'vitest';
import { Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { openBook } from '../support/sheets.js';

const tempFile = tempFiles();

function withTotal(values) {
  const workbook = new Workbook();
  workbook
    .addSheet()
    .addTable('A1', { columns: [{ header: 'n', total: 'sum' }], data: values.map((value) => [value]) });
  return workbook;
}

it.each([
  ['passes over text, and says so', [1, '2', ''], 1],
  ['is left out where all is text', ['1.50', null, ''], null],
  ['is left out where a number had to become text', [1, 12345678901234567890n, 2], null],
])("a table's total %s", async (_, values, total) => {
  const path = tempFile('totals.xlsx');
  const { warnings } = await withTotal(values).save(path);
  const { value } = (await openBook(keepSample(path))).worksheets[0].getCell('A5');
  expect(value?.result ?? value).toBe(total);
  expect(warnings).toContainEqual(expect.objectContaining({ code: 'TOTAL_INCOMPLETE', column: 'n', count: 1 }));
  await expect(withTotal(values).save(path, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
});

it('data on a sheet of an opened file leaves its printing alone', async () => {
  const path = tempFile('opened.xlsx');
  const workbook = new Workbook();
  workbook.addSheet('Form', { print: { orientation: 'portrait' } }).write('A1', 'Form');
  await workbook.save(path);
  const opened = await Workbook.open(path);
  opened.sheet('Form').addData([{ a: 'x'.repeat(80), b: 'y'.repeat(80) }], { startAt: 'A3' });
  await opened.save(path);
  const { pageSetup } = (await openBook(path)).worksheets[0];
  expect([pageSetup.orientation, pageSetup.fitToPage, pageSetup.printTitlesRow]).toEqual([
    'portrait',
    false,
    undefined,
  ]);
});
