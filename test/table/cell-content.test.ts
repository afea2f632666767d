import { describe, expect, it } from 'vitest';
import { formula, link, richText, typed } from '../../packages/rowcast/workbook.js';
import { VectorBuilder, valueTypeAt } from '../../packages/table/index.js';
import { exporters } from '../support/exported.js';

const { csv, cells } = exporters();

describe("the workbook's values in a table", () => {
  it("keeps a link's value and its target apart", () => {
    const builder = new VectorBuilder('mixed');
    builder.value('plain');
    builder.value(link('https://example.com/a b', { text: 7, tip: 'Open' }));
    builder.value(link('#Data!A1', { text: typed('2024-03-10', 'date') }));
    const vector = builder.finish();
    expect(vector.bytes.toString()).toBe('plain72024-03-10');
    expect([1, 2].map((row) => valueTypeAt(vector, row, { name: 'a', type: 'mixed' }))).toEqual(['integer', 'date']);
    expect([...(vector.links ?? [])]).toEqual([
      undefined,
      { target: 'https://example.com/a%20b', tip: 'Open' },
      { location: 'Data!A1' },
    ]);
    builder.value('next');
    expect(builder.finish().links).toBeUndefined();
  });

  it('writes typed() in its type', async () => {
    const row = [
      typed('12.50', 'number'),
      typed(7, 'text'),
      typed(1, 'boolean'),
      typed('2024-03-10', 'date'),
      typed('2024-03-10T13:30:00Z', 'date'),
      typed(0.5, 'time'),
      typed('#N/A', 'error'),
      typed(null, 'date'),
    ];
    expect((await cells([row], { timeZone: '+02:00' }))[1]).toEqual([
      12.5,
      '7',
      true,
      new Date('2024-03-10'),
      new Date('2024-03-10T15:30:00Z'),
      new Date('1899-12-30T12:00:00Z'),
      { error: '#N/A' },
      null,
    ]);
  });

  it('takes them from map and from converters', async () => {
    const rows = await cells([{ a: '1.5', b: true }], {
      columns: { a: { map: (text) => typed(text as string, 'number') } },
      converters: [{ type: Boolean, convert: () => ({ value: typed('#N/A', 'error') }) }],
    });
    expect(rows[1]).toEqual([1.5, { error: '#N/A' }]);
  });

  it.each([
    [formula('1+1'), /computed column/],
    [link('https://example.com', { text: formula('1+1') }), /computed column/],
    [richText('a'), /style/],
    [[link('https://example.com')], /whole value of a cell/],
    [typed('soon', 'date'), /is no date value/],
  ])('refuses what cannot travel, with the remedy (%#)', async (a, message) => {
    await expect(csv([{ a }])).rejects.toMatchObject({
      code: 'INVALID_VALUE',
      message: expect.stringMatching(message),
    });
  });
});
