import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  fromR1C1,
  renameSheetInFormula,
  sheetsIn,
  shiftFormula,
  toAddress,
  toR1C1,
} from '../../../packages/sheet/index.js';

describe('shiftFormula', () => {
  it.each([
    ['A1+$A1+A$1+$A$1', 'C2+$A2+C$1+$A$1'],
    ['SUM(A:B,$A:B,1:2,$1:2)', 'SUM(C:D,$A:D,2:3,$1:3)'],
    ['"A1"&\'A1\'!A1&T[A1]&LOG10(A1)&A1_x&XFE1&1E5', '"A1"&\'A1\'!C2&T[A1]&LOG10(C2)&A1_x&XFE1&1E5'],
    ['Data!A1:Data!B2', 'Data!C2:Data!D3'],
    ['XFD1+A1048576', '#REF!+#REF!'],
  ])('moves only the relative references of %s', (text, moved) => {
    expect(shiftFormula(text, 1, 2)).toBe(moved);
  });
});

describe('R1C1', () => {
  it.each([
    ['B3+A1+$A$1+$C4+C$4', 'RC+R[-2]C[-1]+R1C1+R[1]C3+R4C[1]'],
    ['SUM(B:B,$A:$C,3:3,$1:4)', 'SUM(C,C1:C3,R,R1:R[1])'],
    ['ROUND(\'R1C1\'!A1:B2,Rate)&"RC"&COUNT(T[RC])', 'ROUND(\'R1C1\'!R[-2]C[-1]:R[-1]C,Rate)&"RC"&COUNT(T[RC])'],
  ])('converts %s both ways', (a1, r1c1) => {
    expect(toR1C1(a1, { row: 2, column: 1 })).toBe(r1c1);
    expect(fromR1C1(r1c1, { row: 2, column: 1 })).toBe(a1);
  });

  it('wraps an offset around the edge of the sheet', () => {
    expect(fromR1C1('R[-1]C[-1]', { row: 0, column: 0 })).toBe('XFD1048576');
  });

  it('gives back any range from any cell', () => {
    const position = fc.record({ row: fc.nat(1_048_575), column: fc.nat(16_383) });
    const address = fc
      .tuple(position, fc.record({ absoluteRow: fc.boolean(), absoluteColumn: fc.boolean() }))
      .map(([{ row, column }, marks]) => toAddress(row, column, marks));
    const property = fc.property(address, address, position, (first, last, at) => {
      const text = `SUM(${first}:${last})-Data!${last}`;
      expect(fromR1C1(toR1C1(text, at), at)).toBe(text);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('renameSheetInFormula', () => {
  it('renames the sheet in any case, quoting as needed, and nothing else', () => {
    expect(renameSheetInFormula('data!A1&"Data!A1"&Data2!A1&[1]Data!A1&SUM(Data:End!A1)', 'Data', "Q1's")).toBe(
      "'Q1''s'!A1&\"Data!A1\"&Data2!A1&[1]Data!A1&SUM('Q1''s:End'!A1)",
    );
    expect(renameSheetInFormula("'Q1''s'!A1", "Q1's", 'Data')).toBe('Data!A1');
  });
});

describe('sheetsIn', () => {
  it('lists the sheets of this workbook only', () => {
    expect(sheetsIn("'a''b'!A1&\"x!A1\"&[1]Far!A1&SUM(Jan:Mar!A1)&#REF!A1")).toEqual(["a'b", 'Jan', 'Mar']);
  });
});
