import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PNG } from '../support/images.js';
import { start, userProject } from '../support/processes.js';
import { textOf } from './manual.js';

it("each of our calls in the table of exceljs's runs, and gives a workbook that can be saved", async () => {
  const cells = textOf('docs/guides/coming-from-exceljs.md').match(/\| `[^|]*\|$/gm);
  const calls = cells.flatMap((cell) => cell.match(/(?<=`)[\w(][^`]*\([^`]*(?=`)/g));
  expect(calls.length).toBeGreaterThan(30);
  const cwd = userProject();
  writeFileSync(join(cwd, 'logo.png'), PNG);
  const tries = calls.map(
    (call) => `{
      const workbook = new Workbook();
      const sheet = workbook.addSheet(${call.includes('addSheet') ? '' : "'Orders'"});
      await ${call};
      await workbook.toBuffer();
    }`,
  );
  const program = `import { exportRows } from 'rowcast';
    import { openWorkbook, readWorkbook } from 'rowcast/read';
    import { formula, link, richText, Workbook } from 'rowcast/workbook';
    const rows = [{ id: 1 }];
    await exportRows(rows, 'in.xlsx');
    ${tries.join('\n')}`;
  writeFileSync(join(cwd, 'calls.mjs'), program);
  expect(await start(process.execPath, ['calls.mjs'], { cwd }).ended).toMatchObject({ code: 0, stderr: '' });
});
