// Runs the recipes as they stand. Those for NestJS and S3 need packages that the tests lack, and are only type-checked.
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { startSmtp } from '../dump/smtp-server.js';
import { tempFiles } from '../support/files.js';
import { ROOT, start, startExample, TESTS, userProject } from '../support/processes.js';
import { firstSheet } from './first-sheet.js';
import { textOf } from './manual.js';

const DATABASE = `
  const db = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
  const seeded = db.client.acquireConnection().then((client) => db.client.releaseConnection(client.exec(\`
    create table orders (id integer, placed date, total decimal(8, 2));
    insert into orders values (1001, '2025-03-09', 1250);
    create table customers (email text, password_hash text);
    insert into customers values ('ann@example.com', 'x1'), (null, 'x2');
    create table sales (region text, units integer, price real);
    insert into sales values ('North', 120, 9.5), ('South', 80, 11)\`)));`;
const ORDER = [undefined, 1001, new Date('2025-03-09'), 1250];

function recipe(heading: string) {
  return new RegExp(`^## ${heading}\n.*?\`\`\`js\n(.*?)\`\`\``, 'ms').exec(textOf('docs/guides/recipes.md'))[1];
}

/** Runs a recipe between other lines, and gives a function that reads the first sheet of a file that it left. */
async function run(heading: string, { before = '', after = '', env = {}, cwd = userProject() } = {}) {
  const program = `import knex from 'knex';
    import { writeFile } from 'node:fs/promises';
    ${DATABASE} await seeded; ${before}; ${recipe(heading)}; ${after}; await db.destroy();`;
  writeFileSync(join(cwd, 'recipe.mjs'), program);
  expect(await start(process.execPath, ['recipe.mjs'], { cwd, env }).ended).toMatchObject({ code: 0, stderr: '' });
  return (name: string) => firstSheet(readFileSync(join(cwd, name)));
}

const download = (port: string) =>
  `await writeFile('got.xlsx', (await fetch('http://127.0.0.1:' + ${port} + '/orders')).body)`;

it.each([
  [
    'Download from Express',
    "import express from 'express'; import { once } from 'node:events'; const app = express()",
    `const server = app.listen(0, '127.0.0.1'); await once(server, 'listening');
     ${download('server.address().port')}; server.close()`,
  ],
  [
    'Download from Fastify',
    "import fastify from 'fastify'; const app = fastify()",
    `await app.listen({ host: '127.0.0.1', port: 0 }); ${download('app.server.address().port')}; await app.close()`,
  ],
  [
    'Download from Next.js',
    '',
    "await writeFile('got.xlsx', (await GET(new Request('http://localhost/orders'))).body)",
  ],
  [
    'Answer from AWS Lambda',
    '',
    "await writeFile('got.xlsx', (await handler({}, { getRemainingTimeInMillis: () => 30_000 })).body, 'base64')",
  ],
])('%s gives the orders', async (heading, before, after) => {
  const read = await run(heading, { before, after });
  expect((await read('got.xlsx')).getRow(2).values).toEqual(ORDER);
});

it('a mail has the orders attached', async () => {
  const { mails, url } = await startSmtp();
  await run('Mail an attachment', { env: { SMTP_URL: url } });
  const [{ filename, content }] = mails[0].attachments;
  expect([filename, (await firstSheet(content)).getRow(2).values]).toEqual(['orders.xlsx', ORDER]);
});

it('a house style reaches the header and the dates', async () => {
  const sheet = await (await run('Give every export a house style'))('orders.xlsx');
  expect([sheet.getCell('B2').fill.fgColor.argb, sheet.getCell('B3').numFmt]).toEqual(['FF004225', 'dd.mm.yyyy']);
});

it('masked and omitted values are not in the sheet', async () => {
  const sheet = await (await run('Mask or leave out private data'))('customers.xlsx');
  expect(sheet.getSheetValues().flat()).toEqual(['email', '***@example.com']);
});

it("a template's table takes the rows", async () => {
  const cwd = userProject();
  expect(await startExample('template.mjs', cwd).ended).toMatchObject({ code: 0 });
  await run('Fill a template', {
    cwd,
    after: `
    import { readWorkbook } from 'rowcast/read';
    const [sheet] = (await readWorkbook('report.xlsx')).sheets;
    await writeFile('cells.json', JSON.stringify(['A4', 'A5', 'A6', 'B6'].map((cell) => sheet.cell(cell).value)))`,
  });
  expect(JSON.parse(readFileSync(join(cwd, 'cells.json'), 'utf8'))).toEqual(['North', 'South', 'Total', 200]);
});

it('the test passes under Jest', async () => {
  // Jest finds no tests under node_modules.
  const file = tempFiles()('export.test.js');
  const program = `const knex = require('knex'); ${DATABASE} beforeAll(() => seeded);`;
  writeFileSync(file, program + recipe('Test an export under Jest'));
  const env = { NODE_PATH: [TESTS, ROOT].map((folder) => join(folder, 'node_modules')).join(delimiter) };
  const jest = [join(TESTS, 'node_modules/jest/bin/jest.js'), '--json', '--config', '{ "transform": {} }'];
  const { stdout, stderr } = await start(process.execPath, jest, { cwd: dirname(file), env }).ended;
  expect(JSON.parse(stdout), stderr).toMatchObject({ success: true, numPassedTests: 1 });
});
