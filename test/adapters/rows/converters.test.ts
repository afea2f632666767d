import { describe, expect, it } from 'vitest';
import { exporters } from '../../support/exported.js';

const { cells, xlsx } = exporters();

class Money {
  constructor(public cents: number) {}
}
class Refund extends Money {}

describe('converters', () => {
  it('give a class and its subclasses a value and a style', async () => {
    const style = { numberFormat: '0.00 "EUR"', font: { bold: true } };
    const converters = [{ type: Money, convert: ({ cents }: Money) => ({ value: cents / 100, style }) }];
    const { rows, sheet } = await xlsx([{ a: new Money(150), b: new Refund(-5) }], { converters });
    expect(rows[1]).toEqual([1.5, -0.05]);
    expect(sheet.getCell('B2')).toMatchObject({ numFmt: '0.00 "EUR"', font: { bold: true } });
  });

  it('see the row and the column, and may skip, pass on, or only style', async () => {
    const seen: unknown[] = [];
    const converters = [
      { type: Number, convert: (value: number, cell: unknown) => void seen.push([value, cell]) },
      { type: Number, convert: (value: number) => (value < 0 ? null : undefined) },
      { type: String, convert: () => ({ style: { font: { italic: true } } }) },
    ];
    const data = [
      { to: { n: 1 }, s: 'a' },
      { to: { n: -1 }, s: 'b' },
    ];
    const { rows, sheet } = await xlsx(data, { converters });
    expect(rows.slice(1)).toEqual([
      [1, 'a'],
      [null, 'b'],
    ]);
    expect(sheet.getCell('B3').font.italic).toBe(true);
    expect(seen).toEqual([
      [1, { row: 0, column: 'to.n', record: data[0] }],
      [-1, { row: 1, column: 'to.n', record: data[1] }],
    ]);
  });

  it('can keep a plain object from being flattened', async () => {
    const convert = (value: object) => ('cents' in value ? { value: value.cents } : undefined);
    expect(
      await cells([{ price: { cents: 5 }, to: { city: 'Oslo' } }], { converters: [{ type: Object, convert }] }),
    ).toEqual([
      ['price', 'to.city'],
      [5, 'Oslo'],
    ]);
  });

  it("apply to a frame's JavaScript values", async () => {
    const converters = [{ type: Money, convert: ({ cents }: Money) => ({ value: cents }) }];
    expect(await cells({ a: [new Money(7)] }, { converters })).toEqual([['a'], [7]]);
  });

  it("fail with the cause, the column and the sheet's row", async () => {
    const cause = new Error('no rate');
    const convert = () => {
      throw cause;
    };
    const failure = cells([{ a: 1 }, { a: new Money(1) }], { converters: [{ type: Money, convert }], startAt: 'A5' });
    await expect(failure).rejects.toMatchObject({
      code: 'CALLBACK_FAILED',
      cause,
      column: 'a',
      row: 6,
      sheet: 'Sheet1',
    });
  });

  it('may return a plain value, as map does', async () => {
    expect(await cells([{ a: 1 }], { converters: [{ type: Number, convert: () => 5 }] })).toEqual([['a'], [5]]);
  });

  it.each([
    [async () => ({ value: 1 }), /returned a promise/],
    [() => ({ value: 1, stlye: {} }), /Did you mean "style"/],
    [() => ({ value: 1, style: { fill: 'no colour' } }), /no colour/],
  ])('refuse a result that is not a conversion (%#)', async (convert, message) => {
    await expect(cells([[1]], { converters: [{ type: Number, convert }] })).rejects.toThrow(message);
  });
});
