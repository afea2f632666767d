import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { CellEncoder } from '../../packages/formats/xlsx/encode/cells/cell-encoder.js';
import { RecordWriter } from '../../packages/formats/xlsx/encode/cells/record-writer.js';
import { exportBuffer } from '../../packages/rowcast/index.js';
import { link } from '../../packages/rowcast/workbook.js';

async function expectSameWithoutShortcut(rows, options) {
  const write = () => exportBuffer(rows, { format: 'xlsx', compression: 0, ...options });
  const fast = await write();
  const off = vi.spyOn(CellEncoder.prototype, 'recordWriter').mockReturnValue(undefined);
  const simple = await write().finally(() => off.mockRestore());
  expect(fast.equals(simple)).toBe(true);
}

const moment = fc.date({ min: new Date('1899-12-01'), max: new Date('2100-01-01'), noInvalidDate: true });
const VALUES = {
  integer: fc.oneof(fc.integer(), fc.bigInt()),
  decimal: fc.oneof(
    fc.integer().map((cents) => (cents / 100).toFixed(2)),
    fc.nat(60).map((zeros) => `1.5${'0'.repeat(zeros)}`),
    fc.constantFrom('+1', '.5', 'n/a'),
  ),
  float: fc.double(),
  boolean: fc.boolean(),
  timestamp: fc
    .tuple(moment, fc.constantFrom(1, 1000, 60_000, 86_400_000))
    .map(([at, unit]) => new Date(at - (at % unit))),
  time: fc.constantFrom('00:00:00', '13:30:00.25'),
  text: fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('a\nb', link('https://example.com')),
    fc.integer({ min: 250, max: 260 }).map((length) => 'x'.repeat(length)),
  ),
};
const table = fc.subarray(Object.keys(VALUES), { minLength: 1 }).chain((types) =>
  fc.tuple(
    fc.array(fc.record(Object.fromEntries(types.map((type) => [type, fc.option(VALUES[type])]))), {
      minLength: 1,
      maxLength: 40,
      size: 'max',
    }),
    fc.record(
      {
        columns: fc.constant(Object.fromEntries(types.map((type) => [type, { type }]))),
        startAt: fc.constantFrom('Y9', 'ZY99995'),
        nullText: fc.constant('-'),
        lookahead: fc.constant(3),
        theme: fc.constant('report'),
        computed: fc.constant([{ header: 'Two', formula: '1+1' }]),
        rowStyle: fc.constant((_, index) => (index % 3 === 0 ? { font: { size: 20 } } : undefined)),
      },
      { requiredKeys: ['columns'] },
    ),
  ),
);

describe("the shortcut for a table's rows", () => {
  it('gives the same bytes as single cells', async () => {
    const used = vi.spyOn(RecordWriter.prototype, 'write');
    onTestFinished(() => used.mockRestore());
    await fc.assert(
      fc.asyncProperty(table, ([rows, options]) => expectSameWithoutShortcut(rows, options)),
      { seed: 18, numRuns: 40 },
    );
    expect(used).toHaveBeenCalled();
  });

  it('does so over many blocks, with text that is prefetched, shared and inline', async () => {
    const rows = Array.from({ length: 24_000 }, (_, n) => ({
      repeats: n % 7 === 0 ? null : `name ${(n * 31) % 3000}`,
      unique: `<${n}>`.padEnd(200, '.'),
      last: n % 11 === 0 ? n : `${n % 5000}`,
    }));
    await expectSameWithoutShortcut(rows, { columns: { unique: { width: 250 } } });
  });
});
