import { describe, expect, it } from 'vitest';
import { exportRows } from '../../packages/rowcast/index.js';
import { formula, link, Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasLibreOffice, libreOffice } from '../support/outside-tools.js';
import { addPart, addSales, allText, amounts, cellsIn, changedParts, changeParts, made, partsOf } from './support.js';

const file = tempFiles();
const BOOK = 'xl/workbook.xml';
const CACHE = 'xl/pivotCache/pivotCacheDefinition1.xml';
const PIVOT = 'xl/pivotTables/pivotTable1.xml';

async function edited(path, change) {
  const book = await Workbook.open(path);
  change(book);
  return book.save(path);
}

/** Sales on Data, and a pivot table over it on the second sheet, with the cells that Excel would have written. */
async function withPivot(source = 'ref="A1:B3" sheet="Data"') {
  const path = await made(file('book.xlsx'), (sheet, book) => {
    addSales(sheet, 2).write('B2', 71001).write('B3', 71002);
    book.addSheet('Pivot').writeRows('A3', [
      ['Name', 'Sum'],
      ['secret 0', 71001],
      ['secret 1', 71002],
      ['Total', 142003],
    ]);
    book.addSheet('Notes', { active: true }).write('A1', 'Hello');
  });
  const fields = `<cacheField name="Name"><sharedItems count="2"><s v="secret 0"/><s v="secret 1"/></sharedItems></cacheField><cacheField name="Amount"><sharedItems containsString="0" containsNumber="1" minValue="71001" maxValue="71002"/></cacheField>`;
  await addPart(
    path,
    BOOK,
    'pivotCacheDefinition',
    CACHE,
    `<pivotCacheDefinition r:id="pivotCacheRecords" recordCount="2"><cacheSource type="worksheet"><worksheetSource ${source}/></cacheSource><cacheFields count="2">${fields}</cacheFields></pivotCacheDefinition>`,
  );
  await addPart(
    path,
    CACHE,
    'pivotCacheRecords',
    'xl/pivotCache/pivotCacheRecords1.xml',
    '<pivotCacheRecords><r><x v="0"/><n v="71001"/></r><r><x v="1"/><n v="71002"/></r></pivotCacheRecords>',
  );
  await addPart(
    path,
    'xl/worksheets/sheet2.xml',
    'pivotTable',
    PIVOT,
    '<pivotTableDefinition name="ByName" cacheId="7" dataCaption="Values"><location ref="A3:B6" firstHeaderRow="1" firstDataRow="1" firstDataCol="1"/><pivotFields><pivotField axis="axisRow" showAll="0"><items><item x="0"/><item x="1"/><item t="default"/></items></pivotField><pivotField dataField="1"/></pivotFields><rowFields><field x="0"/></rowFields><dataFields><dataField name="Sum" fld="1"/></dataFields></pivotTableDefinition>',
  );
  await addPart(path, PIVOT, 'pivotCacheDefinition', CACHE);
  return changeParts(path, {
    [BOOK]: (xml) =>
      xml.replace('</workbook>', '<pivotCaches><pivotCache cacheId="7" r:id="pivotCacheDefinition"/></pivotCaches>$&'),
  });
}

const WAYS = {
  intoTable: (path) => exportRows(amounts(3), path, { append: true, intoTable: 'Sales' }),
  replace: (path) => exportRows(amounts(3), path, { append: true, sheet: 'Data', ifSheetExists: 'replace' }),
  overlay: (path) =>
    exportRows(amounts(2), path, {
      append: true,
      sheet: 'Data',
      ifSheetExists: 'overlay',
      startAt: 'A2',
      header: false,
    }),
  write: (path) =>
    edited(path, (book) =>
      book.sheet('Data').writeRows('A2', [
        ['a', 1],
        ['b', 2],
      ]),
    ),
  removeSheet: (path) => edited(path, (book) => ['Pivot', 'Data'].map((name) => book.removeSheet(name))),
};

describe('removed data leaves the file', () => {
  it.each(Object.keys(WAYS))('after %s, and other sheets keep their bytes', async (way) => {
    const [before, path] = [await withPivot(), await withPivot()];
    expect((await WAYS[way](path)).warnings).toEqual([]);
    expect(await allText(keepSample(path))).not.toMatch(/secret|7100\d|142003/);
    expect(await changedParts(before, path)).not.toContain('xl/worksheets/sheet3.xml');
    expect(await cellsIn(path, way === 'removeSheet' ? 0 : 2)).toEqual({ A1: 'Hello' });
    expect(/pivotCache/.test(await allText(path))).toBe(way !== 'removeSheet');
  });

  it('but a pivot cache keeps the items that the new rows have too, and all when rows are appended', async () => {
    const path = await withPivot('name="Sales"');
    await exportRows(amounts(1), path, { append: true, intoTable: 'Sales', ifSheetExists: 'append' });
    expect((await partsOf(path))[CACHE].text).toMatch(/recordCount="2" refreshOnLoad="1".*secret 0/);
    await exportRows([{ Name: 'Secret 1', Amount: 1 }], path, { append: true, intoTable: 'Sales' });
    expect((await partsOf(path))[CACHE].text).toContain('<s v="(removed 1)"/><s v="secret 1"/>');
  });

  it.runIf(hasLibreOffice())(
    'and LibreOffice shows the new rows in the pivot table',
    { timeout: 120_000 },
    async () => {
      const path = await withPivot();
      await exportRows(
        amounts(3).map((row) => ({ Year: 2026, ...row })),
        path,
        { append: true, sheet: 'Data', ifSheetExists: 'replace' },
      );
      const [saved] = await libreOffice([path], 'xlsx');
      expect(Object.values(await cellsIn(saved, 1)).join()).toMatch(/new 0,1,new 1,2,new 2,3,Total.*,6$/);
    },
  );

  it('and so does the rest of its long texts', async () => {
    const path = await made(file('book.xlsx'), (sheet) => addSales(sheet, 1));
    for (const word of ['secret', 'fresh'])
      await exportRows([{ Name: word.repeat(9000), Amount: 1 }], path, { append: true, intoTable: 'Sales' });
    expect(await allText(path)).not.toContain('secret');
    expect((await Workbook.open(path)).sheets.map(({ name }) => name)).toEqual(['Data', 'Long text']);
  });

  it('and the picture that previews it', async () => {
    const path = await made(file('book.xlsx'), (sheet) => addSales(sheet, 1));
    const link = '<Relationship Id="t" Type="x/thumbnail" Target="docProps/thumbnail.xml"/>';
    await changeParts(path, {
      'docProps/thumbnail.xml': '<secret/>',
      '_rels/.rels': (xml) => xml.replace('</Rel', `${link}$&`),
    });
    await WAYS.write(path);
    expect(await allText(path)).not.toMatch(/secret|thumbnail/);
  });

  it('or is reported, for the notes on old rows and the numbers that filter a pivot table', async () => {
    const path = await changeParts(await withPivot(), {
      [CACHE]: (xml) =>
        xml.replace('maxValue="71002"/>', 'maxValue="71002"><n v="71001"/><n v="71002"/></sharedItems>'),
      [PIVOT]: (xml) =>
        xml.replace('dataField="1"/>', 'dataField="1"><items><item x="0" h="1"/><item x="1"/></items></pivotField>'),
    });
    await edited(path, (book) => book.sheet('Data').addNote('A2', 'A hint').addNote('B3', 'Late'));
    expect((await WAYS.intoTable(path)).warnings).toMatchObject([
      { code: 'OLD_DATA_KEPT', count: 1, message: expect.stringContaining('note in B3') },
      { code: 'OLD_DATA_KEPT', message: expect.stringContaining('by "Amount"') },
    ]);
  });

  it('or the report says where it may still be', async () => {
    const path = await addPart(
      await made(file('book.xlsx'), (sheet) => addSales(sheet, 1)),
      BOOK,
      'powerPivotData',
      'xl/model/item.xml',
      '<model/>',
    );
    expect((await WAYS.intoTable(path)).warnings).toMatchObject([{ code: 'OLD_DATA_KEPT' }]);
  });
});

describe('removing what something else needs', () => {
  it('is reported for a pivot table and for a link', async () => {
    const path = await withPivot();
    await edited(path, (book) => book.sheet('Notes').write('A2', link('#Data!A1')));
    const { warnings } = await edited(path, (book) => book.removeSheet('Data'));
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/ByName needed the sheet "Data"/),
      expect.stringMatching(/link.*leads nowhere/),
    ]);
    expect(Object.keys(await partsOf(path)).join()).not.toContain('Records');
  });

  it('is reported for macros', async () => {
    const path = await made(file('book.xlsx'), (_, book) => book.addSheet('Other'));
    const book = await Workbook.open(await addPart(path, BOOK, 'vbaProject', 'xl/vbaProject.bin', 'the project'));
    book.removeSheet('Other');
    expect((await book.save(file('book.xlsm'))).warnings).toMatchObject([
      { message: expect.stringMatching(/macros.*"Other"/) },
    ]);
  });

  it('is reported for the field of a pivot table', async () => {
    const { warnings } = await exportRows([{ Name: 'a' }], await withPivot('name="Sales"'), {
      append: true,
      sheet: 'Data',
      ifSheetExists: 'replace',
    });
    expect(warnings).toMatchObject([{ code: 'FEATURE_DROPPED', message: expect.stringContaining('"Amount"') }]);
  });

  it('is reported for a pivot table whose columns change their order', async () => {
    const options = { append: true, sheet: 'Data', ifSheetExists: 'replace' };
    const { warnings } = await exportRows([{ Amount: 1, Name: 'a' }], await withPivot(), options);
    expect(warnings).toMatchObject([{ code: 'RANGE_NOT_FOLLOWED', count: 2 }]);
  });

  it("is refused for a connection's parameter and an old form control, which a rename reaches", async () => {
    const path = await made(file('book.xlsx'), (_, book) =>
      book.addSheet('Form').addNote('A1', 'x').write('B1', formula('1')),
    );
    await addPart(
      path,
      BOOK,
      'connections',
      'xl/connections.xml',
      '<connections><connection id="1" refreshedVersion="6"><parameters><parameter parameterType="cell" cell="Data!$B$5"/></parameters></connection></connections>',
    );
    const drawing = Object.keys(await partsOf(path)).find((name) => name.endsWith('.vml'));
    await changeParts(path, {
      [drawing]: (vml) =>
        vml.replace(
          '</xml>',
          '<v:shape id="b"><x:ClientData ObjectType="Drop"><x:FmlaRange>Data!$A$1:$A$3</x:FmlaRange></x:ClientData></v:shape>$&',
        ),
    });
    await expect(edited(path, (book) => book.removeSheet('Data'))).rejects.toThrow(/data connection/);
    await edited(path, (book) => book.renameSheet('Data', 'Ä & B'));
    expect((await allText(path)).match(/'Ä &amp; B'!\$\w/g).sort()).toEqual(["'Ä &amp; B'!$A", "'Ä &amp; B'!$B"]);
  });

  it('is refused for a slicer, on the sheets that it filters and no others', async () => {
    const path = await made(file('book.xlsx'), (sheet, book) => {
      addSales(sheet, 1);
      for (const name of ['Panel', 'Other']) book.addSheet(name).addTable('A1', { columns: ['n'] });
    });
    await addPart(
      path,
      BOOK,
      'slicerCache',
      'xl/slicerCaches/one.xml',
      '<slicerCacheDefinition name="Slicer_Name" sourceName="Name"><tableSlicerCache tableId="1"/></slicerCacheDefinition>',
    );
    await addPart(
      path,
      'xl/worksheets/sheet2.xml',
      'slicer',
      'xl/slicers/one.xml',
      '<slicers><slicer cache="Slicer_Name"/></slicers>',
    );
    const list = '<definedNames><definedName name="Slicer_Name">#N/A</definedName></definedNames>';
    await changeParts(path, {
      [BOOK]: (xml) =>
        xml
          .replace('</sheets>', `$&${list}`)
          .replace(
            '</workbook>',
            '<extLst><ext uri="s"><slicerCaches><slicerCache r:id="slicerCache"/></slicerCaches></ext></extLst>$&',
          ),
    });
    await expect(WAYS.replace(path)).rejects.toThrow(/slicer for "Name"/);
    await edited(path, (book) => book.removeSheet('Other'));
    await edited(path, (book) => book.removeSheet('Panel'));
    expect(await allText(path)).not.toMatch(/slicer|extLst|definedNames/i);
  });
});
