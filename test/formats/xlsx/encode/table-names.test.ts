import { expect, it } from 'vitest';
import { exportRows, exportSheets } from '../../../../packages/rowcast/index.js';
import { Workbook } from '../../../../packages/rowcast/workbook.js';
import { partsOf } from '../../../edit/support.js';
import { tempFiles } from '../../../support/files.js';

const tempFile = tempFiles();

it('brackets a bare table name in a computed column and its table part, ahead of that table', async () => {
  const path = tempFile('shares.xlsx');
  const computed = [{ header: 'share', formula: '[@n]/SUM(Sales)' }];
  await exportSheets(
    [
      { data: [{ n: 1 }], computed },
      { data: [{ n: 4 }], table: { name: 'Sales' } },
    ],
    path,
  );
  const parts = await partsOf(path);
  for (const name of ['xl/worksheets/sheet1.xml', 'xl/tables/table1.xml'])
    expect(parts[name].text).toContain('SUM(Sales[])');
});

it('brackets it in a name that is added to an opened file', async () => {
  const path = tempFile('sales.xlsx');
  await exportRows([{ n: 4 }], path, { table: { name: 'Sales' } });
  await (await Workbook.open(path)).defineName('All', 'SUM(Sales)').save(path);
  expect((await partsOf(path))['xl/workbook.xml'].text).toContain('>SUM(Sales[])<');
});
