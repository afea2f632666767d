import { readFileSync } from 'node:fs';
import ExcelJS from 'exceljs';
import JSZip from 'jszip';
import { describe, expect, it } from 'vitest';
import { formula, link, Workbook } from '../../packages/rowcast/workbook.js';
import { openpyxl, unzip } from '../formats/xlsx/encode/books.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasLibreOffice, hasPython, libreOffice, python } from '../support/outside-tools.js';
import { firstSheet } from '../support/reading.js';
import { expectError } from './outside.js';

const file = tempFiles();
const ODD = ' A <b> & "c"\n  ünï 😀 ';

const notesIn = (path: string) =>
  openpyxl(path, '[{c.coordinate: c.comment.text for c in ws._cells.values() if c.comment} for ws in book]');

async function save(workbook: Workbook, name: string, options = { strict: true }) {
  const path = file(name);
  await workbook.save(path, options);
  return keepSample(path);
}

function sample() {
  const workbook = new Workbook();
  workbook
    .addSheet('One')
    .writeRow('A1', ['Item', 2, formula('B1*2'), link('https://example.com')])
    .addNote('D1', 'link')
    .addNote('A1', 'old')
    .addNote(0, 0, ODD)
    .addNote('B1', 'a\r\nb')
    .addNote('C1', 'formula')
    .addNote('F4', 'empty')
    .merge('A6:B7', 'Merged')
    .addNote('B7', 'covered');
  workbook.addSheet('Two').addNote('A1', 'second');
  return workbook;
}
const SAMPLE = [{ A1: ODD, B1: 'a\nb', C1: 'formula', D1: 'link', F4: 'empty', A6: 'covered' }, { A1: 'second' }];

const drawingsIn = async (path: string) =>
  Object.entries<string>(await unzip(path)).flatMap(([name, text]) => (name.endsWith('.vml') ? text : []));

/** Every shape has an id of its own, in a block that only its drawing claims. */
async function expectSoundIds(path: string, shapes: number) {
  const [blocks, ids] = [[], []];
  for (const text of await drawingsIn(path)) {
    const own = /data="([^"]*)"/.exec(text)[1].split(',').map(Number);
    const used = Array.from(text.matchAll(/id="_x0000_s(\d+)"/g), ([, id]) => Number(id));
    expect(used.filter((id) => !own.includes(Math.floor(id / 1024)))).toEqual([]);
    blocks.push(...own);
    ids.push(...used);
  }
  expect([new Set(blocks).size, new Set(ids).size, ids.length]).toEqual([blocks.length, shapes, shapes]);
}

it('refuses a note that is no text, empty or too long', () => {
  const sheet = new Workbook().addSheet();
  expectError(() => sheet.addNote('A1', 5), 'INVALID_OPTION', 'must be a string');
  expectError(() => sheet.addNote('A1', ''), 'INVALID_OPTION', 'not empty');
  expectError(() => sheet.addNote('A1', 'x'.repeat(32_768)), 'INVALID_OPTION', 'the most is 32767');
});

it.each(['xls', 'csv'])('reports that %s drops notes', async (format) => {
  const workbook = new Workbook();
  workbook.addSheet().write('A1', 1).addNote('A1', 'Note');
  const { warnings } = await workbook.save(file(`dropped.${format}`));
  expect(warnings).toMatchObject([{ code: 'FEATURE_DROPPED', message: expect.stringContaining('notes') }]);
});

describe.runIf(hasPython())('notes', () => {
  it.each([false, true])('are read by openpyxl and exceljs, with indent: %s', async (indent) => {
    const path = await save(sample(), 'notes.xlsx', { strict: true, indent });
    expect(await notesIn(path)).toEqual(SAMPLE);
    const book = await new ExcelJS.Workbook().xlsx.readFile(path);
    expect(book.worksheets[0].getCell('A1').note.texts[0].text).toBe(ODD);
  });

  it.runIf(hasLibreOffice())('are read by LibreOffice', async () => {
    const [path] = await libreOffice([await save(sample(), 'office.xlsx')], 'fods');
    expect(readFileSync(path, 'utf8').match(/<office:annotation[ >]/g)).toHaveLength(7);
  });

  it('are Comment elements in Excel 2003 XML, beside the values', async () => {
    const path = await save(sample(), 'notes.xml');
    const script = `import json, sys, xml.etree.ElementTree as tree
print(json.dumps([''.join(c.itertext()) for c in tree.parse(sys.argv[1]).findall('.//{*}Cell/{*}Comment')]))`;
    expect(await python(script, path)).toEqual(SAMPLE.flatMap(Object.values));
    expect((await firstSheet(path)).cell('A1').value).toBe('Item');
  });

  it('have boxes that grow with their text, and stay within the sheet', async () => {
    const workbook = new Workbook();
    workbook.addSheet().addNote('A1', 'Short').addNote('A2', 'word '.repeat(60)).addNote('XFD1048576', 'Corner');
    const [text] = await drawingsIn(await save(workbook, 'boxes.xlsx'));
    const [short, long, corner] = Array.from(text.matchAll(/<x:Anchor>(.*?)</g), ([, list]) =>
      list.split(',').map(Number),
    );
    expect([short[4] - short[0], short[6] - short[2]]).toEqual([2, 1]);
    expect([long[4] - long[0], long[6] - long[2]]).toEqual([5, 8]);
    expect(corner[4] - corner[0]).toBe(2);
    expect(corner[6]).toBeLessThan(1_048_576);
  });

  it('go on any row of a streaming workbook, by the thousand', async () => {
    const path = file('streamed.xlsx');
    const workbook = Workbook.stream(path);
    const sheet = workbook.addSheet();
    for (let row = 0; row < 1024; row++) sheet.appendRow([row]);
    for (let row = 0; row < 1024; row++) sheet.addNote(row, 0, `Row ${row}`);
    await workbook.endSheet(sheet);
    workbook.addSheet().addNote('B2', 'Next');
    await workbook.save();
    const [first, second] = await notesIn(path);
    expect([first.A1, first.A1024, second]).toEqual(['Row 0', 'Row 1023', { B2: 'Next' }]);
    await expectSoundIds(path, 1025);
  });
});

describe.runIf(hasPython())('notes in an opened file', () => {
  async function withParts(change: (zip: JSZip) => Promise<unknown>) {
    const zip = await JSZip.loadAsync(await sample().toBuffer());
    await change(zip);
    return Workbook.open(await zip.generateAsync({ type: 'nodebuffer' }));
  }
  const rewrite = async (zip: JSZip, part: string, from: string, to: string) =>
    zip.file(part, (await zip.file(part).async('string')).replace(from, to));

  it("join those of another program's, on old sheets and new", async () => {
    const path = file('foreign.xlsx');
    const script = `import sys, openpyxl
from openpyxl.comments import Comment
book = openpyxl.Workbook()
book.active['A1'].comment = Comment('kept', 'Ann')
book.active['B2'].comment = Comment('outdated', 'Ann')
book.create_sheet('Plain')['A1'] = 1
book.save(sys.argv[1])
print(0)`;
    await python(script, path);
    const workbook = await Workbook.open(path);
    workbook.sheet(0).addNote('B2', 'replaced').addNote('C3', ODD);
    workbook.sheet('Plain').addNote('A1', 'first');
    workbook.addSheet('New').addNote('A2', 'new');
    for (const name of ['once.xlsx', 'twice.xlsx']) {
      const saved = await save(workbook, name);
      expect(await notesIn(saved)).toEqual([{ A1: 'kept', B2: 'replaced', C3: ODD }, { A1: 'first' }, { A2: 'new' }]);
      expect(await openpyxl(saved, "sheet['A1'].comment.author")).toBe('Ann');
      await expectSoundIds(saved, 5);
    }
  });

  it('leave a button as it is, though its markup is not well-formed', async () => {
    const button = '<v:shape id="_x0000_s1100"><div>Run<br>it</div><x:ClientData ObjectType="Button"/></v:shape>';
    const workbook = await withParts((zip) => rewrite(zip, 'xl/drawings/vmlDrawing1.vml', '</xml>', `${button}</xml>`));
    workbook.sheet(0).addNote('H1', 'added');
    const path = file('button.xlsx');
    await workbook.save(path, { strict: true });
    expect(await notesIn(path)).toEqual([{ ...SAMPLE[0], H1: 'added' }, SAMPLE[1]]);
    expect((await drawingsIn(path)).join()).toContain(button);
    await expectSoundIds(path, 9);
  });

  it('are reported where a cell has a thread, or the boxes cannot be read', async () => {
    const thread =
      '<Relationship Id="rId9" Type="http://schemas.microsoft.com/office/2017/10/relationships/threadedComment" Target="../thread.xml"/>';
    const workbook = await withParts(async (zip) => {
      await rewrite(zip, 'xl/worksheets/_rels/sheet1.xml.rels', '</Rel', `${thread}</Rel`);
      zip.file('xl/thread.xml', '<ThreadedComments><threadedComment ref="A1"/></ThreadedComments>');
      zip.file('xl/drawings/vmlDrawing2.vml', 'damaged');
    });
    workbook.sheet(0).addNote('A1', 'lost').addNote('H1', 'added');
    workbook.sheet(1).addNote('B1', 'lost');
    const path = file('reported.xlsx');
    const { warnings } = await workbook.save(path);
    expect(warnings).toMatchObject([
      { code: 'FEATURE_DROPPED', message: expect.stringMatching(/A1 of "One".*threaded comment/) },
      { code: 'FEATURE_DROPPED', message: expect.stringMatching(/B1 of "Two".*cannot be read/) },
    ]);
    expect(await notesIn(path)).toEqual([{ ...SAMPLE[0], H1: 'added' }, SAMPLE[1]]);
  });
});
