import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { readWorkbook } from '../../packages/rowcast/read.js';
import { tempFiles } from '../support/files.js';

const url = `postgres://ann:${'made-up-secret'.repeat(5)}@127.0.0.1/shop`;
const tempFile = tempFiles();

it.each([
  ['a destination', () => exportRows([{ a: 1 }], `${url}.csv`)],
  ['a file to read', () => readWorkbook(url)],
  ['the options', () => exportRows([{ a: 1 }], tempFile('a.csv'), url)],
  ['a template', () => exportRows([{ a: 1 }], tempFile('a.xlsx'), { template: url })],
])('shows no password of a URL that is given as %s', async (_, call) => {
  const error = await call().catch((thrown) => thrown);
  expect(error.message).toContain('ann:***@127.0.0.1');
  expect(inspect(error, { depth: 5 })).not.toContain('made-up');
});
