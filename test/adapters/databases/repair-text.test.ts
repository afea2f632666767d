import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clientSource } from '../../../adapters/databases/index.js';
import { RowPage, repairText } from '../../../adapters/databases/shared/index.js';
import { hasDatabase, testDatabase } from '../../support/databases.js';
import { exporters } from '../../support/exported.js';

const { xlsx } = exporters();

it('makes any bytes valid UTF-8, and changes only broken values', () => {
  const piece = fc.constantFrom(
    '61',
    'c1',
    'df',
    'e0',
    'c3',
    'a9',
    'ff',
    'eda0bd',
    'edba80',
    'ed',
    'f09f9a80',
    '20'.repeat(100),
  );
  const value = fc.array(piece, { maxLength: 4 }).map((pieces) => Buffer.from(pieces.join(''), 'hex'));
  const property = fc.property(fc.array(value), (values) => {
    const page = new RowPage(1);
    for (; page.length < values.length; page.length++) page.setValues([values[page.length]]);
    const [{ bytes, starts, ends, repaired = [] }] = repairText(page.vectors(), [{ name: 'a', type: 'text' }]);
    for (const [row, sent] of values.entries()) {
      const got = bytes.subarray(starts[row], ends[row]);
      expect([isUtf8(got), got.equals(sent)]).toEqual([true, isUtf8(sent)]);
      expect(repaired.includes(row)).toBe(got.includes('\ufffd'));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe.runIf(hasDatabase('postgres'))('PostgreSQL', () => {
  const db = testDatabase('postgres');
  it('has text that is not UTF-8 replaced and reported', async () => {
    const sql = "select set_config('client_encoding', 'LATIN1', true) as a, 'café' as b, repeat('x', 169) as c";
    const { rows, report } = await xlsx(clientSource({ client: db.client(1), sql }));
    expect(rows[1][1]).toBe('caf\ufffd');
    expect(report.warnings).toMatchObject([{ code: 'CHARACTER_REPLACED', column: 'b' }]);
  });
});
