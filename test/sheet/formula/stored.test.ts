import { describe, expect, it } from 'vitest';
import {
  fromStoredFormula,
  tableColumnReference,
  tableColumnsIn,
  toStoredFormula,
} from '../../../packages/sheet/index.js';

const PREFIXED = [
  ['IFS(A1,"IFS(",TRUE,STDEV.S(B:B))+IFERROR(1,2)', '_xlfn.IFS(A1,"IFS(",TRUE,_xlfn.STDEV.S(B:B))+IFERROR(1,2)'],
  ['SORT(FILTER(A:A,B:B))', '_xlfn._xlws.SORT(_xlfn._xlws.FILTER(A:A,B:B))'],
  ['LET(x, x+1, y, {1,2}, X*y)+x', '_xlfn.LET(_xlpm.x, x+1, _xlpm.y, {1,2}, _xlpm.X*_xlpm.y)+x'],
  [
    'LET(f,LAMBDA(n,[m],n*m),f(rate))',
    '_xlfn.LET(_xlpm.f,_xlfn.LAMBDA(_xlpm.n,_xlop.m,_xlpm.n*_xlpm.m),_xlpm.f(rate))',
  ],
  ['BYROW(A1:C3,SUM)', '_xlfn.BYROW(A1:C3,_xleta.SUM)'],
];

describe('toStoredFormula', () => {
  it.each([
    ...PREFIXED,
    ['concat(A1)', '_xlfn.CONCAT(A1)'],
    ['[@Price]*[@[Unit cost]]', 'T[[#This Row],[Price]]*T[[#This Row],[Unit cost]]'],
    ['SUM([@[Q1]:[Q4]],[Q1],U[@])', 'SUM(T[[#This Row],[Q1]:[Q4]],T[Q1],U[#This Row])'],
    ['[@[a\'#\'@]]&"[@a]"', 'T[[#This Row],[a\'#\'@]]&"[@a]"'],
    ['SUM(Data!A1#)+@INDEX(A:A,1)+1', 'SUM(_xlfn.ANCHORARRAY(Data!A1))+_xlfn.SINGLE(INDEX(A:A,1))+1'],
    ['[Net ]+U[ Net]+U[ [Net] ]+[@[Net ]]', 'T[[Net ]]+U[[ Net]]+U[ [Net] ]+T[[#This Row],[Net ]]'],
    ['@A1#', '_xlfn.SINGLE(_xlfn.ANCHORARRAY(A1))'],
  ])('stores %s, and leaves the result alone', (text, stored) => {
    expect(toStoredFormula(text, 'T')).toBe(stored);
    expect(toStoredFormula(stored, 'T')).toBe(stored);
  });
});

it.each([
  ['Unit cost', 'T[Unit cost]'],
  ["Column'", "T[Column'']"],
  ['#[@]', "T['#'['@']]"],
  ['Net ', 'T[[Net ]]'],
  [' #', "T[[ '#]]"],
])('spells a reference to the column %j, and reads it back', (column, text) => {
  expect(tableColumnReference('T', column)).toBe(text);
  expect(tableColumnsIn(toStoredFormula(text))).toEqual([{ table: 'T', column }]);
});

describe("a table's bare name", () => {
  const isTable = (name) => name.toLowerCase() === 'sales';
  it.each([
    ['SUM(Sales)+ROWS(sales)+Rate', 'SUM(Sales[])+ROWS(sales[])+Rate'],
    ['LET(x,SUM(Sales),x+ROWS(Sales))', '_xlfn.LET(_xlpm.x,SUM(Sales[]),_xlpm.x+ROWS(Sales[]))'],
    ['LET(Sales,SUM(Sales),Sales)+SUM(Sales)', '_xlfn.LET(_xlpm.Sales,SUM(Sales[]),_xlpm.Sales)+SUM(Sales[])'],
    ['LAMBDA(Sales,Sales+1)(2)', '_xlfn.LAMBDA(_xlpm.Sales,_xlpm.Sales+1)(2)'],
    ['@Sales&"Sales"&S!Sales', '_xlfn.SINGLE(Sales[])&"Sales"&S!Sales'],
  ])('gets brackets where it means the table in %s', (text, stored) => {
    expect(toStoredFormula(text, '', isTable)).toBe(stored);
    expect(toStoredFormula(stored, '', isTable)).toBe(stored);
  });
});

describe('fromStoredFormula', () => {
  it.each(PREFIXED)('gives back %s', (text, stored) => {
    expect(fromStoredFormula(stored)).toBe(text);
  });
});
