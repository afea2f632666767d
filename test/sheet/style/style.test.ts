import { describe, expect, it } from 'vitest';
import {
  BUILT_IN_FORMATS,
  builtInFormatId,
  dateFormat,
  displayText,
  mergeStyles,
  resolveColor,
  resolveNumberFormat,
  resolveStyle,
  StyleRegistry,
} from '../../../packages/sheet/index.js';

describe('styles', () => {
  it('takes colours by name or hex', () => {
    expect(['RebeccaPurple', '#1af', '#00ff7f'].map(resolveColor)).toEqual(['#663399', '#11AAFF', '#00FF7F']);
    for (const color of ['constructor', '#12', 'FF0000']) expect(() => resolveColor(color)).toThrow('#RRGGBB');
  });

  it('gives equal styles one number, however they are spelled', () => {
    const registry = new StyleRegistry();
    const short = {
      font: { bold: true, underline: true },
      fill: 'red',
      border: 'thin',
      numberFormat: 'fixed',
    } as const;
    const long = {
      numberFormat: 2,
      border: { all: {} },
      fill: { background: '#F00' },
      font: { underline: 'single', bold: true },
    } as const;
    expect([undefined, { font: {} }, short, long, resolveStyle(long)].map((style) => registry.add(style))).toEqual([
      0, 0, 1, 1, 1,
    ]);
  });

  it("stops at Excel's number of styles", () => {
    const registry = new StyleRegistry();
    registry.list.length = 65_490;
    expect(() => registry.add({ locked: false })).toThrow('at most 65490');
  });

  it('merges field by field, and can turn an underline off', () => {
    const under = { font: { bold: true, underline: true }, border: { top: 'thin', diagonalUp: 'thin' } } as const;
    expect(
      mergeStyles(under, undefined, { font: { size: 9, underline: false }, border: { diagonalDown: 'thick' } }),
    ).toEqual({
      font: { size: 9, bold: true },
      border: { top: { style: 'thin' }, diagonalUp: { style: 'thick' }, diagonalDown: { style: 'thick' } },
    });
  });

  it('refuses two different diagonals', () => {
    expect(() => resolveStyle({ border: { diagonalUp: 'thin', diagonalDown: 'thick' } })).toThrow('both diagonals');
  });
});

describe('number formats', () => {
  it.each([
    ['general', '45361.5625'],
    ['fixed', '45361.56'],
    ['standard', '45,361.56'],
    ['currency', '$45,361.56 '],
    ['euro', '€ 45,361.56 '],
    ['Euro Currency', '€ 45,361.56 '],
    ['General Number', '45361.5625'],
    ['percent', '4536156.25%'],
    ['scientific', '4.54E+04'],
    ['general date', '3/10/2024 13:30'],
    ['shortDate', '3/10/2024'],
    ['Medium Date', '10-Mar-24'],
    ['long date', 'Sunday, March 10, 2024'],
    ['short time', '13:30'],
    ['medium time', '1:30 PM'],
    ['long time', '1:30:00 PM'],
    ['yes/no', 'Yes'],
    ['true/false', 'True'],
    ['on/off', 'On'],
  ])('knows %s', (name, shown) => {
    expect(displayText(45_361.5625, resolveNumberFormat(name))).toBe(shown);
  });

  it('takes every built-in code, and gives its id unless the reader would change its currency', () => {
    for (const [id, code] of BUILT_IN_FORMATS) {
      expect(builtInFormatId(resolveNumberFormat(code))).toBe([5, 6, 7, 8, 42, 44].includes(id) ? undefined : id);
    }
  });

  it('refuses what Excel would', () => {
    expect(() => resolveNumberFormat('percnt')).toThrow('Did you mean "percent"?');
    expect(() => resolveNumberFormat('0.0"kg')).toThrow('Close every quote');
    expect(() => resolveNumberFormat(30)).toThrow('0 to 22 or 37 to 49');
  });

  it.each([
    ['yyyy-MM-dd HH:mm', '2024-03-10 13:30'],
    ["yyyy-MM-dd'T'HH:mm:ss.SSS", '2024-03-10T13:30:00.000'],
    ["EEEE d MMMM yy 'at' h:mm a", 'Sunday 10 March 24 at 1:30 PM'],
    ["h 'o''clock' a", "1 o'clock PM"],
    ['yyyy年M月d日', '2024年3月10日'],
  ])('turns the date pattern %s into a format', (pattern, shown) => {
    expect(displayText(45_361.5625, resolveNumberFormat(dateFormat(pattern)))).toBe(shown);
  });

  it.each([
    ['yyyy-mm-dd', 'use MM for months'],
    ['hh:mm', '12-hour'],
    ['HH:mm Z', 'has no Z'],
    ["yyyy 'open", 'not closed'],
  ])('refuses the date pattern %s', (pattern, why) => {
    expect(() => dateFormat(pattern)).toThrow(why);
  });
});
