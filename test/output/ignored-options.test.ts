import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { exportBuffer, exportRows, FORMATS } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';

const file = tempFiles();
const ROWS = [{ a: 'é'.repeat(200), b: 1 }];
const OPTIONS = [
  { compression: 0 },
  { encoding: 'latin1' },
  { indent: true },
  { csv: { delimiter: ';' } },
  { filename: 'x' },
];

it.each(Object.keys(FORMATS))('applies or reports each file option for %s', async (format) => {
  const path = file(`out.${format}`);
  const properties = { created: new Date(0) };
  await exportRows(ROWS, path, { properties });
  const plain = readFileSync(path);
  for (const options of OPTIONS) {
    const { warnings } = await exportRows(ROWS, path, { properties, ...options });
    const reported = warnings.some(({ code }) => code === 'OPTION_IGNORED');
    expect(reported, JSON.stringify(options)).toBe(readFileSync(path).equals(plain));
  }
});

it('reports an encoding that csv.encoding overrides, also under strict', async () => {
  const { report } = await exportBuffer(ROWS, {
    format: 'csv',
    encoding: 'latin1',
    csv: { encoding: 'utf-8' },
    strict: true,
  });
  expect(report.warnings).toMatchObject([{ code: 'OPTION_IGNORED' }]);
});
