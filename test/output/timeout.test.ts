import { expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';

const path = tempFiles();

async function* stalled() {
  yield { a: 1 };
  await new Promise((resolve) => setTimeout(resolve, 300));
}

it.each([20, '20ms', '0.02s'])('ends an export after a timeout of %j', async (timeout) => {
  await expect(exportRows(stalled(), path('a.csv'), { timeout })).rejects.toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringContaining('20 ms'),
  });
});

it.each(['30s', '10m', '2h', '90d', Infinity])('lets an export finish within %s', async (timeout) => {
  expect((await exportRows([{ a: 1 }], path('a.csv'), { timeout })).rows).toBe(1);
});

it.each(['30', 'soon', '0s', '-1s', 0, Number.NaN])('refuses a timeout of %s', async (timeout) => {
  await expect(exportRows([{ a: 1 }], path('a.csv'), { timeout })).rejects.toThrow('timeout must be a duration');
});
