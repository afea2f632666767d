// Follows the page: its files are saved as they stand, and its commands are run in turn.
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CLI, ROOT, start, userProject } from '../support/processes.js';
import { firstSheet } from './first-sheet.js';
import { snippetsIn, textOf } from './manual.js';
import { saveFilesOf } from './saved-files.mjs';

const PAGE = 'docs/guides/getting-started.md';

it('the getting-started page gives a report, a download and a nightly job', async () => {
  const cwd = userProject();
  saveFilesOf(join(ROOT, PAGE), cwd);
  const commands = snippetsIn('sh')
    .filter(({ file }) => file === PAGE)
    .flatMap(({ code }) => code.trim().split('\n'))
    .filter((line) => !line.startsWith('npm '))
    .map((line) => line.replace(/ +#.*/, '').split(' '))
    .map(([program, ...args]) => (program === 'npx' ? [CLI, ...args.slice(1)] : args));
  const startNext = () => start(process.execPath, commands.shift(), { cwd });
  async function runNext() {
    const { code, stdout, stderr } = await startNext().ended;
    expect(code, stderr).toBe(0);
    return stdout;
  }
  const ids = async (file: Buffer) => (await firstSheet(file)).getColumn(1).values.filter(Number.isInteger);

  await runNext();
  expect(await runNext()).toBe('5 []\n');
  const report = await firstSheet(readFileSync(join(cwd, 'orders.xlsx')));
  expect([report.getCell('D2').value, report.getCell('D8').result]).toEqual(['Amount', 6445.74]);

  // The page's port may be taken here.
  const program = readFileSync(join(cwd, 'server.mjs'), 'utf8').replace(
    'app.listen(3000',
    'const server = app.listen(0',
  );
  writeFileSync(join(cwd, 'server.mjs'), program.replace(/'Open (.*)3000(.*)'/, "'$1' + server.address().port + '$2'"));
  const [address] = await once(startNext().child.stdout, 'data');
  const download = await fetch(String(address));
  expect(download.headers.get('content-disposition')).toContain('orders.xlsx');
  expect(await ids(Buffer.from(await download.arrayBuffer()))).toEqual([1001, 1002, 1003, 1004, 1005]);

  expect(await runNext()).toContain('02:00');
  await runNext();
  const written = readdirSync(join(cwd, 'reports'), { recursive: true }).filter((name) => name.endsWith('.xlsx'));
  expect(written).toEqual([expect.stringMatching(/sales-[\d-]{10}\.xlsx$/)]);
  expect(await ids(readFileSync(join(cwd, 'reports', written[0])))).toEqual([1001, 1002, 1003, 1004]);
  expect(commands).toEqual([]);
});

it.each(['README.md', PAGE])('%s names the tarball of this version', (page) => {
  const { version } = JSON.parse(textOf('package.json'));
  expect(new Set(textOf(page).match(/rowcast-[\d.]+tgz/g))).toEqual(new Set([`rowcast-${version}.tgz`]));
});
