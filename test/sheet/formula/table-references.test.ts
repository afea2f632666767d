import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { escapeTableColumn, expandTableReferences, parseRange, tableColumnsIn } from '../../../packages/sheet/index.js';

const columns = ['Item', 'Q1', 'Q #2'].map((name) => ({ name }));
const tables = [
  { sheet: 'My data', table: { name: 'Sales', range: parseRange('B2:D6'), columns, headerRow: true, totalsRow: true } },
  { sheet: 'Other', table: { name: 'Bare', range: parseRange('A1:C2'), columns, headerRow: false, totalsRow: false } },
];
const at = { sheet: 'My data', row: 3, column: 3 };

describe('expandTableReferences', () => {
  it.each([
    ['[@q1]*2', '$C4*2'],
    ["SUM([@[Q1]:[Q '#2]])", 'SUM($C4:$D4)'],
    ['Sales[[#This Row],[Item]]', '$B4'],
    ['[Q1]', '$C$3:$C$5'],
    ['ROWS(sales)&"Sales[Q1]"', 'ROWS($B$3:$D$5)&"Sales[Q1]"'],
    ['Sales[#All]', '$B$2:$D$6'],
    ['Sales[#Headers]', '$B$2:$D$2'],
    ['Sales[[#Totals],[Q1]]', '$C$6'],
    ['Sales[[#Headers],[#Data],[Q1]]', '$C$2:$C$5'],
    ['Sales[[#Data],[#Totals],[Q1]]', '$C$3:$C$6'],
    ['Bare[Q1]', 'Other!$B$1:$B$2'],
    ['Bare[#Totals]+Bare[#Headers]', '#REF!+#REF!'],
  ])('turns %s into %s', (text, plain) => {
    expect(expandTableReferences(text, at, tables)).toBe(plain);
  });

  it('names the nearest table or column for an unknown one', () => {
    expect(() => expandTableReferences('Sale[Q1]', at, tables)).toThrow(/Did you mean "Sales"/);
    expect(() => expandTableReferences('[@Iten]', at, tables)).toThrow(/Did you mean "Item"/);
    expect(() => expandTableReferences('[@Q1]', { ...at, column: 9 }, tables)).toThrow(/outside any table/);
  });
});

describe('tableColumnsIn', () => {
  it('finds any name that was escaped', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a \'#@[]:,;"!\né'), minLength: 1 });
    const property = fc.property(name, (column) => {
      const escaped = escapeTableColumn(column);
      expect(tableColumnsIn(`[@[${escaped}]]+T[${escaped}]`)).toEqual([{ column }, { table: 'T', column }]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
