import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { clockSerial } from '../../packages/core/index.js';
import { exportStream } from '../../packages/rowcast/index.js';
import { cellPixels, charactersToPixels } from '../../packages/sheet/index.js';
import { pixelsOf, typedSource } from '../support/sheets.js';
import { exporter, utc } from './support.js';

const run = exporter();
const pixels = async (values, options = {}) =>
  pixelsOf(
    (
      await run(
        values.map((a) => ({ a })),
        { header: false, ...options },
      )
    ).sheet,
    0,
  );

/** Whether the column is as wide as its widest cell, each rendered alone, and at most `slack` wider. */
async function expectFit(values, numberFormat, slack) {
  const stream = exportStream(
    values.map((a) => ({ a })),
    { header: false, columns: { a: { numberFormat } } },
  ).resume();
  const width = charactersToPixels((await stream.report).sheets[0].columns[0].width);
  const widest = Math.max(
    ...values.map((value) => cellPixels(value instanceof Date ? clockSerial(+value) : value, { numberFormat })),
  );
  expect(width).toBeGreaterThanOrEqual(widest);
  expect(width).toBeLessThanOrEqual(widest + slack);
}

describe('autofit', () => {
  it('measures the displayed text', async () => {
    expect(await pixels(['Hello'])).toBe(40);
    expect(await pixels(['Foo\nBamboo\nBar'])).toBe(58);
    expect(await pixels([false, true])).toBe(43);
    expect(await pixels([0.125], { columns: { a: { numberFormat: '0.00%' } } })).toBe(50);
    expect(await pixels(['漢字🚀'])).toBe(57);
    expect(await pixels([utc('2024-01-01T00:01')])).toBe(14 * 7 + 2 * 5 + 3 + 2 * 4 + 7);
  });

  it('sees every row', async () => {
    expect(await pixels([...Array(20_000).fill('i'), 'WWW'])).toBe(46);
  });

  it('allows for a bold header and its filter button', async () => {
    const width = async (autofilter) => pixelsOf((await run([{ Hello: 1 }], { autofilter })).sheet, 0);
    expect([await width(false), await width(true)]).toEqual([42, 60]);
  });

  it('stops text at a maximum, but never numbers or dates', async () => {
    expect(await pixels(['x'.repeat(500)])).toBe(425);
    expect(await pixels(['x'.repeat(500)], { autofit: { maxWidth: 10 } })).toBe(75);
    expect(await pixels([123456789012345], { autofit: { maxWidth: 2 } })).toBe(112);
    expect(await pixels([12345678901234567890n], { autofit: { maxWidth: 2 } })).toBe(147);
    expect(await pixels([1], { autofit: { minWidth: 20 } })).toBe(145);
  });

  it('gives way to a width, and can be turned off', async () => {
    expect(await pixels(['x'.repeat(50)], { columns: { a: { width: 5 } } })).toBe(40);
    expect((await run([{ a: 'x'.repeat(50) }], { autofit: false })).sheet.getColumn(1).width).toBeUndefined();
  });

  it('fits totals, nullText and larger fonts', async () => {
    expect(await pixels([999, 999], { columns: { a: { total: 'sum' } } })).toBe(37);
    expect(await pixels([1, null], { nullText: 'Hello' })).toBe(40);
    expect(await pixels(['Hello'], { columns: { a: { style: { font: { size: 22 } } } } })).toBe(73);
    expect(await pixels(['iiii', 'WW'], { columns: { a: { style: { font: { name: 'Courier New' } } } } })).toBe(43);
  });

  it('leaves room for the declared type after a short look-ahead', async () => {
    const data = typedSource({
      a: [{ type: 'decimal', precision: 8, scale: 2 }, '1.00', '-999999.99'],
      b: ['timestamp', '2024-01-01 00:00:00', '2024-01-01 00:00:00.5'],
    });
    const { sheet } = await run(data, { lookahead: 1 });
    expect(pixelsOf(sheet, 0)).toBe(cellPixels(-999999.99, { numberFormat: '0.00' }));
    expect(pixelsOf(sheet, 1)).toBe(cellPixels(45_292, { numberFormat: sheet.getCell('B3').numFmt }));
  });

  it('equals rendering every number, in any format', async () => {
    const formats = [
      'General',
      '0',
      '#,##0.00',
      '0.##',
      '0.0%',
      '0.00E+00',
      '#,##0;(#,##0);"nothing"',
      '[>=1000]0.0,"k";0',
    ];
    const number = fc
      .tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.constantFrom(1, 100, 1000, 7))
      .map(([a, b]) => a / b);
    const property = fc.asyncProperty(
      fc.array(number, { minLength: 1, maxLength: 200, size: 'max' }),
      fc.constantFrom(...formats),
      (values, format) => expectFit(values, format, 7),
    );
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });

  it('equals rendering every date, in any format', async () => {
    const date = fc.integer({ min: 0, max: 2e9 }).map((seconds) => new Date(seconds * 1000));
    const format = fc.constantFrom('dddd, d mmmm yyyy', 'd/m/yy h:mm', 'mmm d, h:mm AM/PM');
    const property = fc.asyncProperty(fc.array(date, { minLength: 1, maxLength: 100 }), format, (values, code) =>
      expectFit(values, code, 0),
    );
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });
});
