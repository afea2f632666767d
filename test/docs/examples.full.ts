import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ExcelJS from 'exceljs';
import { expect, it } from 'vitest';
import { keepSample, tempFiles } from '../support/files.js';
import { ROOT, startExample } from '../support/processes.js';

const path = tempFiles();
const EXAMPLES = join(ROOT, 'docs/examples');

async function runExample(name: string) {
  const cwd = dirname(path(name));
  const { code, stdout, stderr } = await startExample(name, cwd).ended;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return { stdout, files: readdirSync(cwd, { recursive: true }).map((file) => join(cwd, file)) };
}

it.each(readdirSync(EXAMPLES).filter((name) => name.endsWith('.mjs')))('the example %s runs', async (name) => {
  const { stdout, files } = await runExample(name);
  expect(files.length + stdout.length).toBeGreaterThan(0);
  for (const file of files) if (/\.(xlsx|xml)$/.test(file)) keepSample(file);
});

it("the README's program is the demo, from which its picture is made", () => {
  const [, program] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  expect(program).toBe(readFileSync(join(EXAMPLES, 'demo.mjs'), 'utf8'));
});

it('the demo has a title, headers for people and a total that adds up', async () => {
  const { files } = await runExample('demo.mjs');
  const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(files[0])).worksheets;
  const [title, header, ...amounts] = sheet.getColumn(sheet.columnCount).values.slice(1);
  const total = amounts.pop();
  expect([sheet.getCell('A1').value, title, header]).toEqual(['Orders, March 2025', undefined, 'Amount']);
  expect(amounts).toEqual([399.6, 2745.5, 567]);
  expect(total.result).toBeCloseTo(amounts.reduce((sum, amount) => sum + amount, 0));
});
