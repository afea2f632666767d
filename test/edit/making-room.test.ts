import { describe, expect, it } from 'vitest';
import { exportRows, exportSheets } from '../../packages/rowcast/index.js';
import { formula, link } from '../../packages/rowcast/workbook.js';
import { tempFiles } from '../support/files.js';
import { openBook } from '../support/sheets.js';
import { addSales, allText, amounts, cellsIn, changeParts, made, partsOf } from './support.js';

const file = tempFiles();
const fill = (path, count, options = {}) =>
  exportRows(amounts(count), path, { append: true, intoTable: 'Sales', ...options });

describe('a table that changes its size', () => {
  const form = (count) =>
    made(file('form.xlsx'), (sheet, book) => {
      const below = count + 3;
      addSales(sheet, count)
        .writeRow(`A${below}`, ['Sum', formula(`SUM(B2:B${count + 1})`), null, link('https://example.com/')])
        .merge(`A${below + 1}:E${below + 1}`, 'Signature')
        .setRow(below, { height: 40 })
        .addNote(`A${below}`, 'Checked')
        .addValidation(`D${below + 2}`, { type: 'list', source: `=$A$2:$A$${count + 1}` })
        .addConditionalFormat(`B${below}`, {
          type: 'formula',
          formula: `B${below}>MAX(B2:B${count + 1})`,
          style: { fill: 'red' },
        })
        .addChart(`A${below + 3}`, { type: 'line', series: ['Sales[Amount]'] })
        .set({ print: { rowBreaks: [below], area: `A1:E${below + 2}` } });
      book.defineName('Total', `Data!$B$${below}`);
    });

  it.each([
    [3, 9],
    [9, 2],
  ])('from %i to %i rows leaves a form as if it had been made so', async (from, to) => {
    const [path, built] = [await form(from), await form(to)];
    expect((await fill(path, to)).warnings).toEqual([]);
    const places = async (path) =>
      (await allText(path))
        .replace(/<(?:dimension|ignoredError) [^>]*>/g, '')
        .match(
          /(?<=ref=")[^"]+|(?<=<(?:\w+:)?(?:f|formula1?|row|Row|Anchor)>|<definedName [^>]*>)[^<]+|<brk id="\d+|<row r="\d+" ht="40"/g,
        )
        .map((text) => text.replaceAll(' ', ''))
        .sort();
    expect(await places(path)).toEqual(await places(built));
  });

  it('moves only its own columns beside other content, and what is joined to them', async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      addSales(sheet, 2, 'B1', 'sum')
        .write('A4', 'All')
        .writeColumn('F2', [formula('SUM(C2:C3)'), formula('MAX(C2:C3)'), 'panel'])
        .write('H9', 'far')
        .merge('B7:F7', 'wide'),
    );
    await fill(path, 5);
    const moved = { A7: 'All', F2: '=SUM(C2:C6)', F3: '=MAX(C2:C6)', F4: 'panel', H9: 'far', B10: 'wide' };
    expect(await cellsIn(path)).toMatchObject(moved);
    await fill(path, 0);
    expect(await cellsIn(path)).toMatchObject({ A3: 'All', F4: 'panel', H9: 'far', B6: 'wide' });
  });

  it('draws nothing up over a cell that stays', async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      addSales(sheet, 9).write('D8', 'panel').merge('A12:D12', 'wide'),
    );
    await fill(path, 1);
    expect(await cellsIn(path)).toEqual({ A1: 'Name', B1: 'Amount', A2: 'new 0', B2: 1, D8: 'panel', A9: 'wide' });
  });

  it('reports the references that it cannot follow', async () => {
    const template = await made(file('book.xlsx'), (sheet, book) => {
      addSales(sheet, 4).write('B7', 'end');
      book.addSheet('Other').writeColumn('A1', [formula('Data!B5'), formula('Data!B4')]);
    });
    const path = file('book.xlsx');
    const grown = await exportRows(amounts(6), path, { template, intoTable: 'Sales' });
    expect(grown.warnings).toMatchObject([{ code: 'RANGE_NOT_FOLLOWED', message: expect.stringContaining('Data!B5') }]);
    const shrunk = await exportRows(amounts(2), path, { template, intoTable: 'Sales' });
    expect(shrunk.warnings.map(({ code }) => code)).toEqual(['FEATURE_DROPPED', 'RANGE_NOT_FOLLOWED']);
    expect(await cellsIn(path, 1)).toEqual({ A1: '=Data!#REF!', A2: '=Data!B4' });
  });

  it('reports a range across sheets', async () => {
    const path = await made(file('book.xlsx'), (sheet, book) => {
      addSales(sheet, 2);
      book.addSheet('More').write('D1', formula('SUM(Data:More!B2:B3)'));
    });
    expect((await fill(path, 3)).warnings).toMatchObject([{ message: expect.stringContaining('several sheets') }]);
  });

  it('takes an overlay along, and refuses to push cells off the sheet', async () => {
    const path = await made(file('book.xlsx'), (sheet) => addSales(sheet, 1).write('A5', 'Customer'));
    const overlay = { data: [{ name: 'Acme' }], sheet: 'Data', ifSheetExists: 'overlay', startAt: 'B5', header: false };
    await exportSheets([overlay, { data: amounts(6), intoTable: 'Sales' }], path, { append: true });
    expect(await cellsIn(path)).toMatchObject({ A10: 'Customer', B10: 'Acme', B5: 4 });
    const full = await made(file('book.xlsx'), (sheet) => addSales(sheet, 1).write('A1048576', 'end'));
    await expect(fill(full, 2)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });

  it('keeps a running balance through a fill of one row, and its opening value', async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      sheet.addTable('A1', {
        name: 'Sales',
        columns: ['Name', 'Amount', 'Balance'],
        data: [
          ['a', 1, 100],
          ['b', 2, formula('C2+B3')],
        ],
      }),
    );
    for (const count of [1, 3]) await fill(path, count);
    expect(await cellsIn(path)).toMatchObject({ C2: 100, C3: '=C2+B3', C4: '=C3+B4' });
  });

  it('gives each row a sparkline, and keeps the anchor of a rule that loses its first rows', async () => {
    const lines = (rows) =>
      rows
        .map((row) => `<x14:sparkline><xm:f>Data!B${row}:B${row}</xm:f><xm:sqref>A${row}</xm:sqref></x14:sparkline>`)
        .join('');
    const path = await made(file('book.xlsx'), (sheet) =>
      addSales(sheet, 3).addConditionalFormat('B4:B9', { type: 'formula', formula: 'A4>0', style: { fill: 'red' } }),
    );
    const list = `<x14:sparklineGroups xmlns:xm="m"><x14:sparklineGroup><x14:sparklines>${lines([2, 3, 4])}</x14:sparklines></x14:sparklineGroup></x14:sparklineGroups>`;
    await changeParts(path, {
      'xl/worksheets/sheet1.xml': (xml) =>
        xml.replace('</worksheet>', `<extLst><ext uri="s" xmlns:x14="x">${list}</ext></extLst>$&`),
    });
    await fill(path, 1);
    expect(await allText(path)).toMatch(/sqref="B3:B7".*<formula>A3&gt;0/);
    await fill(path, 4);
    expect(await allText(path)).toContain(`<x14:sparklines>${lines([2, 3, 4, 5])}</x14:sparklines>`);
  });
});

describe('filling again', () => {
  const columns = {
    Amount: {
      conditionalFormat: [{ type: 'dataBar' }, { type: 'cell', greaterThan: 2, style: { fill: 'red' } }],
      validation: { type: 'integer', greaterThan: 0 },
    },
    Name: { link: (row) => `https://example.com/${row.Amount}` },
  };
  const rowStyle = (_, index) => (index === 0 ? { fill: 'yellow' } : undefined);

  it.each([1, 5])('with the same %i rows changes nothing', async (count) => {
    const path = await made(file('book.xlsx'), (sheet) => addSales(sheet, 3, 'A1', 'sum').write('A8', 'end'));
    const texts = [];
    for (let round = 0; round < 3; round++) {
      await fill(path, count, { columns, rowStyle });
      texts.push(
        (await allText(path))
          .replace(/rId\d+/g, '')
          .split(/(?=<)/)
          .sort(),
      );
    }
    expect(texts[1]).toEqual(texts[0]);
    expect(texts[2]).toEqual(texts[0]);
    expect((await openBook(path)).worksheets[0].getCell('B3').fill?.fgColor).toBeUndefined();
  });

  it('takes the places of the old strings, also when tables take turns', async () => {
    const path = await made(file('book.xlsx'), (sheet) =>
      addSales(sheet, 3).addTable('D1', { name: 'Costs', columns: ['Name', 'Amount'] }),
    );
    const counts = [];
    for (const [round, intoTable] of ['Sales', 'Costs', 'Sales', 'Costs', 'Sales'].entries()) {
      await exportRows(amounts(4, `round ${round}`), path, { append: true, intoTable });
      counts.push((await partsOf(path))['xl/sharedStrings.xml'].text.match(/<si>/g).length);
    }
    expect(counts).toEqual([6, 10, 10, 10, 10]);
    expect(await cellsIn(path)).toMatchObject({ A1: 'Name', A5: 'round 4 3', D2: 'round 3 0' });
  });
});
