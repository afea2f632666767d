import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'rolldown';
import { describe, expect, it } from 'vitest';
import { tempFiles } from '../support/files.js';
import { PNG } from '../support/images.js';
import { ROOT, start, startScript } from '../support/processes.js';

const tempFile = tempFiles();

describe('packages that load on first use', () => {
  it('stay unloaded until a workbook needs them', async () => {
    const { stdout, stderr } = await startScript(`
      import { createRequire } from 'node:module';
      import { Workbook } from 'rowcast/workbook';
      const { cache } = createRequire(process.cwd() + '/');
      const loaded = () => [...new Set(Object.keys(cache).flatMap((path) => /node_modules.([\\w-]+)/.exec(path)?.[1] ?? []))];
      const workbook = new Workbook();
      const sheet = workbook.addSheet().appendRow([1, 'a']);
      await workbook.toBuffer();
      const before = loaded();
      sheet.write('A2', 1, { numberFormat: '0.0' });
      console.log(JSON.stringify([before, loaded()]));
    `).ended;
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual([[], ['numfmt']]);
  });

  it('are found by the bundler of an application', async () => {
    const input = tempFile('application.mjs');
    const entry = (name) => JSON.stringify(join(ROOT, `dist/packages/rowcast/${name}.js`));
    writeFileSync(
      input,
      `import { exportResponse } from ${entry('index')};
      import { Workbook } from ${entry('workbook')};
      const workbook = new Workbook();
      const sheet = workbook.addSheet().write('A1', 1, { numberFormat: '0.0' });
      sheet.addImage('B2', Buffer.from('${PNG.toString('base64')}', 'base64'));
      const response = await exportResponse([{ a: 1 }], { filename: 'a.csv' });
      await response.text();
      console.log((await workbook.toBuffer()).toString('latin1', 0, 2), response.headers.get('content-disposition'));
      try { workbook.sheet('Shet1'); } catch (error) { console.log(error.message); }`,
    );
    const dir = join(dirname(input), 'bundle');
    const output = { dir, entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' };
    await build({ input, platform: 'node', external: ['better-sqlite3'], logLevel: 'silent', output });
    const { stdout, stderr } = await start(process.execPath, ['application.mjs'], { cwd: dir }).ended;
    expect(stderr).toBe('');
    expect(stdout).toMatch(/^PK attachment; filename="a.csv"\n.*Did you mean "Sheet1"/);
  });
});
