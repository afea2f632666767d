import { describe, expect, it } from 'vitest';
import { normalizeFormula } from '../../../packages/sheet/index.js';

describe('normalizeFormula', () => {
  it('strips the equals sign and outer spaces', () => {
    expect(normalizeFormula(' = SUM(A1:A3) ')).toBe('SUM(A1:A3)');
  });

  it.each([
    'IF(A1="a;b","say ""x""",)',
    'SUM({1,2;-3,4})',
    "'a;b''s'!A1+Jan:Mar!B2+'Q 1:Q 4'!C3",
    'SUM(A:A,$2:$5,Data!$B:$D)',
    "[@[a;b]]*Sales[[#Headers],[#Data],[x'[1']]]+Sales[]+Sales[@]",
    'SUM((A1,B2),A1:C3 B2:D4,A1:INDEX(B:B,2))',
    '-2^-2%+.5e-3',
    'LOG10(100)+TRUE()+#N/A+#REF!A1+Data!#REF!',
    'LAMBDA(x,[y],x+1)(2)',
    "[1]Data!A1+'C:\\a\\[b.xlsx]My data'!A1+[1]!rate",
    'SUM(A1#)+@B1:B9',
    '売上!A1*税率',
    'SUM(\n  A1,\n  A2\n)',
  ])('accepts %j', (text) => {
    expect(normalizeFormula(text)).toBe(text);
  });

  it.each([
    ['SUM(A1;A2)', /semicolon at character 7.*commas/],
    ['SUM({1;2};3)', /semicolon/],
    ['"abc', /quote at character 1/],
    ['"a""', /quote/],
    ["'abc'", /apostrophe/],
    ['SUM(A1', /closing \)/],
    ['A1)', /unexpected \)/],
    ['{1,2', /closing }/],
    ['{1,2;3}', /differ in length/],
    ['{A1}', /unexpected A1/],
    ['[@Price', /not closed/],
    ['T[[#Nope],[a]]', /table reference/],
    ['T[[a],[b]]', /table reference/],
    ['1+', /ends where/],
    ['1 2', /unexpected 2/],
    ['1,5*2', /unexpected ,/],
    ['==1', /unexpected =/],
    ['A1~2', /unexpected "~"/],
    ['ROUND(1)', /1 argument, and it takes 2/],
    ['R[-1]C', /R1C1/],
    ['1e999', /too large/],
    ['=', /must be text/],
    [5, /must be text/],
    [`"${'x'.repeat(256)}"`, /over 255/],
    [`1${'+1'.repeat(4096)}`, /8193 characters/],
    [`${'ABS('.repeat(66)}1${')'.repeat(66)}`, /64 deep/],
    [`${'('.repeat(4000)}1${')'.repeat(4000)}`, /levels deep/],
  ])('refuses bad formula %#', (text, message) => {
    expect(() => normalizeFormula(text)).toThrow(
      expect.objectContaining({ code: 'INVALID_FORMULA', message: expect.stringMatching(message) }),
    );
  });

  it('converts R1C1, and refuses references off the sheet or in A1', () => {
    const options = { notation: 'R1C1', at: { row: 2, column: 1 } };
    expect(normalizeFormula('=SUM(R[-2]C:R[-1]C)*R1C3', options)).toBe('SUM(B1:B2)*$C$1');
    expect(() => normalizeFormula('R[-3]C', options)).toThrow(/off the sheet/);
    expect(() => normalizeFormula('R0C1', options)).toThrow(/off the sheet/);
    expect(() => normalizeFormula('RC[1]+B7', options)).toThrow(/A1 notation/);
  });
});
