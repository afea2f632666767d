import { describe, expect, it } from 'vitest';
import { compileFormula } from '../../../../packages/formats/xls/encode/formula-compiler.js';
import { LinkTable } from '../../../../packages/formats/xls/encode/link-table.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { down, writeBook } from '../../shared/legacy/write-book.js';
import { readXls } from './read-xls.js';

const file = tempFiles();

describe('operand classes, which Excel heeds and LibreOffice does not', () => {
  it.each([
    ['A1+$B$2', 'cell', '44 0000 00c0 44 0100 0100 03'],
    ['SUM(A1:B2)', 'cell', '25 0000 0100 00c0 01c0 42 01 0400'],
    ['SUM(A1*2)', 'cell', '44 0000 00c0 1e 0200 05 42 01 0400'],
    ['SUM(A1*2)', 'array', '64 0000 00c0 1e 0200 05 62 01 0400'],
    ['SUMPRODUCT(-ABS(A:A))', 'cell', '65 0000 ffff 0040 0040 61 1800 13 42 01 e400'],
    ['NOW()', 'cell', '19 01 0000 41 4a00'],
  ])('%s in a formula of kind %s', (text, kind, bytes) => {
    const { tokens } = compileFormula(text, { kind, sheet: 'S' }, new LinkTable({ names: [] }));
    expect(tokens.toString('hex')).toBe(bytes.replaceAll(' ', ''));
  });
});

describe.runIf(hasPython())('XLS formulas', () => {
  it('store every kind of result', async () => {
    const path = file('results.xls');
    await writeBook(path, [
      { cells: down([1.5, 'text', '', true, { error: '#N/A' }].map((result) => ({ text: 'B1', result }))) },
    ]);
    const [{ values, types }] = (await readXls(path)).sheets;
    expect([values.flat(), types.flat()]).toEqual([
      [1.5, 'text', '', 1, 0x2a],
      [2, 1, 1, 4, 5],
    ]);
  });

  it('fill the whole range of an array, keeping the values that were written in it', async () => {
    const path = file('array.xls');
    await writeBook(path, [{ cells: { A1: { text: 'D1:E4', array: 'A1:B4', result: 1 }, C1: 'beside', B3: 6 } }]);
    const [{ values, types }] = (await readXls(path)).sheets;
    expect(values).toEqual([
      [1, '', 'beside'],
      ['', ''],
      ['', 6],
      ['', ''],
    ]);
    expect(types.flat()).not.toContain(0);
  });

  it('keep their result, and are reported, where XLS cannot spell them', async () => {
    const texts = [
      'LET(x,1,x)',
      'MYFUNCTION(1)',
      'A65537',
      'IW1',
      '[1]Far!A1',
      'SUM(B1#)',
      '#SPILL!',
      `SUM(1${',1'.repeat(30)})`,
      `1${'+1'.repeat(4000)}`,
    ];
    const path = file('lost.xls');
    const warnings = await writeBook(path, [{ cells: down(texts.map((text, result) => ({ text, result }))) }]);
    expect(warnings).toMatchObject([
      {
        code: 'FEATURE_DROPPED',
        column: 'A',
        count: texts.length,
        message: expect.stringMatching(/function LET.*keeps only its result/),
      },
    ]);
    expect((await readXls(path)).sheets[0].values.flat()).toEqual([...texts.keys()]);
  });

  it('report a sheet that does not exist and a name that cannot be compiled', async () => {
    const book = { names: [{ name: 'Far', formula: 'Sheet1!A70000' }] };
    const path = file('missing.xls');
    const warnings = await writeBook(path, [{ cells: { A1: { text: 'Gone!A1+Far', result: 1 } } }], { book });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('Far is left undefined'),
      expect.stringContaining('"Gone"'),
    ]);
    expect((await readXls(path)).sheets[0].values).toEqual([[1]]);
  });
});
