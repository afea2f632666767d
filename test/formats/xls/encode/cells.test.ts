import { readFileSync } from 'node:fs';
import CFB from 'cfb';
import { beforeAll, describe, expect, it } from 'vitest';
import { tempFiles } from '../../../support/files.js';
import { hasPython, python } from '../../../support/outside-tools.js';
import { BOOK, SHEETS, STYLES } from '../../shared/legacy/sample-book.js';
import { down, writeBook } from '../../shared/legacy/write-book.js';
import { readXls } from './read-xls.js';

const file = tempFiles();
const [RED, LIME, BLUE, YELLOW] = [10, 11, 12, 13];

describe.runIf(hasPython())('XLS in xlrd', () => {
  const path = file('sample.xls');
  let book: Awaited<ReturnType<typeof readXls>>;
  const stylesWith = (test) =>
    STYLES.flatMap((style, row) => (test(style) ? [book.xfs[book.sheets[3].xfs[row][0]]] : []));
  const upTo = (count) => [...Array(count).keys()];

  beforeAll(async () => {
    await writeBook(path, SHEETS, { book: { ...BOOK, properties: { ...BOOK.properties, status: 'Draft' } } });
    book = await readXls(path);
  });

  it('has each value with its type', () => {
    const { values, types } = book.sheets[0];
    expect(book.log).toBe('');
    expect(values.slice(0, 10).map(([value]) => value)).toEqual([
      -12,
      0.1 + 0.2,
      -1234.5,
      1e-7,
      2 ** 29,
      1,
      7,
      ' <a> & "b" ',
      '日本語\n😀',
      '=1+1',
    ]);
    expect(types.slice(0, 16).map(([type]) => type)).toEqual([2, 2, 2, 2, 2, 4, 5, 1, 1, 1, 3, 3, 3, 3, 1, 6]);
  });

  it('has rich text, widths, heights, and the styles of rows and columns', () => {
    const { runs, columns, rows } = book.sheets[0];
    expect(runs[14]).toMatchObject([
      [0, { weight: 400 }],
      [6, { weight: 700, colour_index: RED }],
    ]);
    expect(columns).toMatchObject({ 0: { width: Math.floor((180 * 256) / 7), hidden: 0 }, 2: { hidden: 1 } });
    expect(book.xfs[columns[3].xf_index].background.pattern_colour_index).toBe(YELLOW);
    expect([rows[1][0], rows[19][1], book.xfs[rows[20][3]].font.weight]).toEqual([600, 1, 700]);
  });

  it('has every kind of link', () => {
    expect(book.sheets[0].links).toEqual([
      [5, 'url', 'https://example.com/a%20b?c=1&d=2', 'top', 'Tip é'],
      [6, 'workbook', null, "'My data'!B2", null],
      [7, 'url', 'mailto:a@example.com', null, null],
      [8, 'local file', '日本\\b.xls', 'Data!A1', null],
      [9, 'local file', 'C:\\reports\\c.xls', null, null],
      [10, 'unc', '\\\\server\\share\\d.xls', null, null],
    ]);
  });

  it('has fonts', () => {
    expect(stylesWith((style) => style.font).map(({ font }) => font)).toMatchObject([
      {
        name: 'Courier New',
        height: 290,
        colour_index: RED,
        weight: 700,
        italic: 1,
        struck_out: 1,
        family: 3,
        character_set: 204,
      },
      { name: 'Calibri', height: 220, outline: 1, shadow: 1, escapement: 1 },
      { escapement: 2 },
      ...[0x01, 0x02, 0x21, 0x22].map((underline_type) => ({ underline_type })),
    ]);
  });

  it('has fills and borders', () => {
    const fills = stylesWith((style) => style.fill).map(({ background }) => background);
    expect(fills.map((fill) => fill.fill_pattern)).toEqual(upTo(19));
    expect(fills[5]).toMatchObject({ pattern_colour_index: BLUE, background_colour_index: YELLOW });
    const borders = stylesWith((style) => style.border).map(({ border }) => border);
    expect(borders.slice(0, 14).map((border) => border.bottom_line_style)).toEqual(upTo(14));
    expect(borders.slice(13)).toMatchObject([
      { bottom_colour_index: RED },
      {
        left_line_style: 1,
        left_colour_index: BLUE,
        right_line_style: 2,
        top_line_style: 5,
        diag_up: 1,
        diag_down: 0,
        diag_line_style: 3,
        diag_colour_index: LIME,
      },
      { diag_up: 0, diag_down: 1, diag_line_style: 1 },
    ]);
  });

  it('has alignment and cell protection', () => {
    expect(stylesWith((style) => style.alignment).map(({ alignment }) => alignment)).toMatchObject([
      ...upTo(8).map((hor_align) => ({ hor_align, vert_align: 2 })),
      ...upTo(5).map((vert_align) => ({ vert_align })),
      ...[45, 120, 255].map((rotation) => ({ rotation })),
      { indent_level: 2, text_wrapped: 1, text_direction: 2 },
      { hor_align: 7, shrink_to_fit: 1 },
    ]);
    expect(stylesWith((style) => style.hidden)[0].protection).toEqual({ cell_locked: 0, formula_hidden: 1 });
  });

  it('has the sheets and names', () => {
    expect(book.sheets.map(({ name, visibility }) => [name, visibility]).slice(3)).toEqual([
      ['Styles', 0],
      ['隠し', 1],
      ['Secret', 2],
    ]);
    expect(book.names).toEqual(
      expect.arrayContaining([
        ['Prices', -1, 0],
        ['Own', -1, 0],
        ['Own', 2, 0],
        ['_FilterDatabase', 1, 1],
      ]),
    );
  });

  it('has the properties that LibreOffice does not show', () => {
    const { content } = CFB.find(CFB.read(readFileSync(path)), '\u0005DocumentSummaryInformation');
    const set = Buffer.from(content).subarray(48);
    const found = upTo(set.readUInt32LE(4))
      .slice(1)
      .map((index) => {
        const at = set.readUInt32LE(12 + index * 8);
        return [set.readUInt32LE(8 + index * 8), set.toString('utf8', at + 8, at + 7 + set.readUInt32LE(at + 4))];
      });
    expect(Object.fromEntries(found)).toEqual({ 2: 'Category', 14: 'Manager', 15: 'A & B', 27: 'Draft' });
  });

  it('has outline levels, the nearest colour, and a password', async () => {
    const other = file('outline.xls');
    const sheet = {
      cells: down([['a', { fill: '#FE0203' }], 'b']),
      rows: { 1: { outlineLevel: 3 } },
      columns: [{ outlineLevel: 2, collapsed: true }],
      settings: { protection: { password: 'secret' } },
    };
    await writeBook(other, [sheet]);
    const { sheets, xfs } = await readXls(other);
    expect([sheets[0].rows[1][2], sheets[0].columns[0]]).toMatchObject([3, { outline_level: 2, collapsed: 1 }]);
    expect(xfs[sheets[0].xfs[0][0]].background.pattern_colour_index).toBe(RED);
    const hash = await python(
      'from openpyxl.utils.protection import hash_password; print(int(hash_password("secret"), 16))',
    );
    expect(readFileSync(other).includes(Buffer.from([0x13, 0, 2, 0, hash & 0xff, hash >> 8]))).toBe(true);
  });

  it('makes rows tall enough for large, wrapped and rotated text, unless their height is fixed', async () => {
    const other = file('heights.xls');
    const wrapped = ['a\n\n000000000000', { alignment: { wrap: true } }];
    const upright = ['0000000000', { alignment: { rotation: 90 } }];
    const cells = down([[1, { font: { size: 22 } }], wrapped, wrapped, wrapped, 'a\nb', upright]);
    await writeBook(other, [{ cells, merges: ['A3:C3'], rows: { 3: { height: 10 } } }]);
    const [{ rows }] = (await readXls(other)).sheets;
    // A line is 20 pixels of 15 twips. The digits take two lines in one column and one in three, or 77 pixels upright.
    expect(Object.values(rows).map(([height]) => height / 15)).toEqual([38, 80, 60, 200 / 15, 20, 77]);
  });

  it('gives equal bytes for equal data', async () => {
    const [a, b] = [file('a.xls'), file('b.xls')];
    for (const target of [a, b]) await writeBook(target, SHEETS, { book: BOOK });
    expect(readFileSync(a).equals(readFileSync(b))).toBe(true);
  });
});
