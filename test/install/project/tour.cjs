// Uses each package that rowcast loads late. It gives 'toured', or throws.
// Node's modules are not required, since an ESM bundle must start without a `require`.
const assert = process.getBuiltinModule('node:assert');
const { mkdtempSync, rmSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { exportResponse, exportRows, RowcastError } = require('rowcast');
const { dumpDatabase } = require('rowcast/dump');
const { readWorkbook } = require('rowcast/read');
const { link, Workbook } = require('rowcast/workbook');

async function tour(folder, database) {
  const rows = [{ id: 1, name: 'Crème brûlée' }];
  for (const name of ['a.xlsx', 'a.xls', 'a.xml', 'a.csv']) {
    const path = join(folder, name);
    await exportRows(
      rows,
      path,
      name === 'a.csv' ? { encoding: 'windows-1252' } : { columns: { id: { numberFormat: '0.0' } } },
    );
    const { sheets } = await readWorkbook(path);
    assert.equal(JSON.stringify(sheets[0].objects()), JSON.stringify(rows));
  }
  await exportRows(rows, join(folder, 'a.xlsx'), { append: true, sheet: 'More' });
  const workbook = await Workbook.open(join(folder, 'a.xlsx'));
  workbook.sheet('More').write('D1', link('https://example.com/'), { fill: 'teal' });
  assert.ok((await workbook.toBuffer()).length > 0);
  const response = await exportResponse(rows, { filename: 'é.csv' });
  assert.match(await response.text(), /Crème/);
  await assert.rejects(
    exportRows(rows, join(folder, 'b.xlsx'), { shet: 'a' }),
    (error) => error instanceof RowcastError && /"sheet"/.test(error.message),
  );
  const { manifest } = await dumpDatabase(database, join(folder, 'dumps'));
  assert.equal(manifest.files[0].rows, 1);
  return 'toured';
}

module.exports = (database) => {
  const folder = mkdtempSync('tour-');
  return tour(folder, database).finally(() => rmSync(folder, { recursive: true }));
};
