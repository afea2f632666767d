import { expect, it } from 'vitest';
import { moneySpelling } from '../../../../adapters/databases/postgres/index.js';
import { ByteBuffer } from '../../../../packages/core/index.js';

it.each([
  ['-$1,234.50', 2, '-1234.50'],
  ['($0.05)', 2, '-0.05'],
  ['1.234.567,89 €', 2, '1234567.89'],
  ['-1\u202f234,50 kr.', 2, '-1234.50'],
  ['￥-1,235', 0, '-1235'],
  ['د.ك. 1,234.500-', 3, '-1234.500'],
  ['$92,233,720,368,547,758.07', 2, '92233720368547758.07'],
])('reads the amount in %s', (text, scale, amount) => {
  const out = new ByteBuffer();
  const bytes = Buffer.from(text);
  moneySpelling(scale)(out, bytes, 0, bytes.length);
  expect(out.view().toString()).toBe(amount);
});
