import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readWorkbook } from '../../../../packages/rowcast/read.js';
import { firstSheet, utc } from '../../../support/reading.js';

const objects = async (text, options?) => (await firstSheet(Buffer.from(text), options)).objects();
const column = async (fields, csv = {}) =>
  (await objects(`id\tv\n${fields.map((field, i) => `${i}\t${field}\n`).join('')}`, { csv })).map(({ v }) => v);

const PEOPLE = [
  { name: 'Müller', amount: 1234.5, day: utc('2024-03-14T00:00') },
  { name: 'García, José', amount: -0.25, day: utc('2024-02-01T00:00') },
];
const PLAIN = 'name,amount,day\nMüller,1234.5,2024-03-14\n"García, José",-0.25,2024-02-01\n';

test.each(
  Object.entries({
    'a byte-order mark': `\ufeff${PLAIN}`,
    'CRLF and Ctrl-Z': `${PLAIN.replaceAll('\n', '\r\n')}\x1a`,
    'CR alone': PLAIN.replaceAll('\n', '\r').trim(),
    'UTF-16 with a mark': iconv.encode(PLAIN, 'utf-16be', { addBOM: true }),
    'UTF-16 without one': iconv.encode(PLAIN, 'utf-16le'),
    'semicolons and decimal commas': 'name;amount;day\nMüller;1.234,5;14.03.2024\nGarcía, José;-0,25;01.02.2024\n',
    'a sep line': 'sep=~\nname~amount~day\nMüller~1234.5~2024/03/14\nGarcía, José~-0.25~2024/02/01\n',
    'tabs and American dates': 'name\tamount\tday\nMüller\t1,234.50\t3/14/2024\nGarcía, José\t(0.25)\t2/1/2024\n',
    'spaces after commas': 'name, amount, day\nMüller, 1234.5, "Mar 14, 2024"\n"García, José", 0.25-, 1 Feb 2024\n',
    'quotes on everything':
      '"name","amount","day"\n"Müller","$1,234.50","14/03/2024"\n"García, José","−0.25","01/02/2024"\n',
    'blank rows': `\n${PLAIN.replaceAll('\n', '\n,,\n\n')}`,
    'a title': `Sales; all regions,,\n${PLAIN}`,
    'a block of notes': `Report\nExported:,2024-05-01\n\n${PLAIN}`,
  }),
)('reads a file with %s', async (_, text) => {
  expect(await objects(text)).toEqual(PEOPLE);
});

describe('code pages', () => {
  test.each([
    ['windows-1252', 'Müller à Köln, 5 € – “gut”'],
    ['windows-1250', 'Łódź, Kraków, Wrocław, Gdańsk, Białystok, Częstochowa'],
    ['macintosh', 'Müller, García, Chloé, Köln'],
    ['cp850', 'Müller, García, Köln, Jürgen'],
    ['windows-1251', 'Москва является столицей России, и в ней живет много людей'],
    ['shift_jis', '東京都は日本の首都です。これはテストのための文章です。'],
    ['windows-1252', 'Il caffè è buono'],
    ['windows-1250', 'Jiří Dvořák'],
    ['windows-1254', 'Ayşe Yılmaz'],
    ['windows-1251', 'Иван, Казань'],
    ['koi8-r', 'Иван, Казань'],
    ['cp866', 'Иван, Казань'],
    ['windows-1253', 'Νίκος, Αθήνα'],
    ['windows-1255', 'דוד כהן, ירושלים'],
    ['windows-1256', 'محمد, القاهرة'],
    ['windows-874', 'สมชาย, กรุงเทพ'],
    ['shift_jis', '鈴木花子, 大阪'],
    ['shift_jis', 'ﾔﾏﾀﾞ ﾀﾛｳ, 東京'],
    ['euc-jp', '山田さん, 東京'],
    ['gbk', '张伟, 北京'],
    ['big5', '陳大文, 台北'],
    ['euc-kr', '김철수, 서울'],
  ])('guesses %s, and says so', async (encoding, text) => {
    const { sheets, warnings } = await readWorkbook(iconv.encode(`id;text\n1;${text}\n`, encoding));
    expect(sheets[0].cell('B2').value).toBe(text);
    expect(warnings).toMatchObject([{ code: 'FILE_ODDITY', message: expect.stringContaining('encoding option') }]);
  });

  test('takes the one that is named', async () => {
    const { sheets, warnings } = await readWorkbook(iconv.encode('a\nΩ\n', 'windows-1253'), {
      encoding: 'windows-1253',
    });
    expect([sheets[0].cell('A2').value, warnings]).toEqual(['Ω', []]);
  });

  test('notices one that starts late in the file', async () => {
    const sheet = await firstSheet(iconv.encode(`${'plain text\n'.repeat(7000)}Köln`, 'latin1'));
    expect(sheet.cell('A7001').value).toBe('Köln');
  });

  test('does not take a stray byte in UTF-8 for one', async () => {
    const file = Buffer.concat([Buffer.from('a\nKöln Müller\nRa'), Buffer.from([0xeb])]);
    await expect(readWorkbook(file)).rejects.toThrow(/"Ra\ufffd".*encoding option/);
    expect((await readWorkbook(file, { encoding: 'utf-8' })).warnings).toMatchObject([{ code: 'CHARACTER_REPLACED' }]);
  });
});

describe('types', () => {
  test.each([
    [['12', '007']],
    [['1', '1234567890123456789']],
    [['1.5', '0.12345678901234567890']],
    [['12', '+4915112345']],
    [['12', '12E3']],
    [['1', '1e-999']],
    [['1', 'unknown']],
    [['=1+1', '@x']],
    [['2024-01-01', '2023-02-29']],
    [['2024-01-01', '1850-01-01']],
    [['2024-01-01 10:00:00+02:00']],
    [['2024-01-01 10:00:00.123456']],
    [['13/01/2024', '01/13/2024']],
  ])('%j stays text as a whole', async (fields) => expect(await column(fields)).toEqual(fields));

  test.each([
    [
      ['0.30000000000000004', '1e-07', ' 5 ', '', '#N/A'],
      [0.30000000000000004, 1e-7, 5, null, '#N/A'],
    ],
    [
      ['12.3%', '7%'],
      [0.123, 0.07],
    ],
    [
      ['1 234,5 €', '3,00 €'],
      [1234.5, 3],
    ],
    [
      ['TRUE', 'false'],
      [true, false],
    ],
    [
      ['6:00 PM', '36:00:00'],
      [0.75, 1.5],
    ],
    [
      ['2024-03-10T02:30:00.250000Z', '2024-03-11'],
      [utc('2024-03-10T02:30:00.250'), utc('2024-03-11T00:00')],
    ],
  ])('%j is typed', async (fields, values) => expect(await column(fields)).toEqual(values));

  test('go by the whole column, also under a limit', async () => {
    expect(await objects(`id\n${'1\n'.repeat(40_000)}007\n`, { limit: 2 })).toEqual([{ id: '1' }]);
  });

  test('keep the digits that were written on show', async () => {
    const { rows } = await firstSheet(Buffer.from('v\n1.10\n1.2\n123456789012345\n'));
    expect(rows.slice(1).map(([cell]) => cell.text)).toEqual(['1.10', '1.2', '123456789012345']);
  });

  test('are not spoiled by units, totals or a remark', async () => {
    const rows = await objects('id,kg,name\n,kg,\n1,2.5,a\n2,3,b\nTotal,5.5,\n\n(2 rows)\n');
    expect(rows.map(({ id, kg }) => [id, kg])).toEqual([
      [null, 'kg'],
      [1, 2.5],
      [2, 3],
      ['Total', 5.5],
      ['(2 rows)', null],
    ]);
  });

  test('reach the first row of a file without a header', async () => {
    expect(await objects('1,a\n2,b\n', { header: false })).toEqual([
      { A: 1, B: 'a' },
      { A: 2, B: 'b' },
    ]);
    expect((await firstSheet(Buffer.from('1,a\n2,b\n'))).cell('A1').value).toBe(1);
  });

  test('take full-width digits', async () => expect(await column(['１２．５', '3'])).toEqual([12.5, 3]));

  test('can be switched off', async () => expect(await column(['1'], { inferTypes: false })).toEqual(['1']));

  test('allow one column of decimal commas', async () => {
    expect(await objects('price\n1,5\n2,25\n')).toEqual([{ price: 1.5 }, { price: 2.25 }]);
  });
});

describe('what could be read two ways', () => {
  test('a day and month name the cell and the option', async () => {
    await expect(column(['03/03/2024', '01/02/2024'])).rejects.toMatchObject({
      code: 'AMBIGUOUS_DATA',
      row: 2,
      column: 'B',
      message: expect.stringMatching(/"01\/02\/2024" in B3 .*csv\.dateOrder/),
    });
    expect(await column(['01/02/2024'], { dateOrder: 'dmy' })).toEqual([utc('2024-02-01T00:00')]);
    expect(await column(['01/02/2024'], { dateOrder: 'mdy' })).toEqual([utc('2024-01-02T00:00')]);
  });

  test('a decimal mark does too', async () => {
    await expect(objects('a;b\nx;1.234\n')).rejects.toThrow(/csv\.decimal/);
    expect(await objects('a;b\nx;1.234\n', { csv: { decimal: ',' } })).toEqual([{ a: 'x', b: 1234 }]);
  });

  test('another column settles either', async () => {
    expect(await objects('a;b;c;d\n1.234;0,5;01/02/2024;25/02/2024\n')).toEqual([
      { a: 1234, b: 0.5, c: utc('2024-02-01T00:00'), d: utc('2024-02-25T00:00') },
    ]);
  });

  test('a two-digit year is text until the order is given', async () => {
    const { sheets, warnings } = await readWorkbook(Buffer.from('day\n3/14/24\n'));
    expect([sheets[0].cell('A2').value, warnings[0].message]).toEqual([
      '3/14/24',
      expect.stringContaining('csv.dateOrder'),
    ]);
    expect(await column(['3/14/24', '1/1/99'], { dateOrder: 'mdy' })).toEqual([
      utc('2024-03-14T00:00'),
      utc('1999-01-01T00:00'),
    ]);
  });
});

test('keeps line breaks and stray quotes in fields, and calls an open quote truncated', async () => {
  expect(await objects('a,b\n"x\r\ny",5" disk\n')).toEqual([{ a: 'x\r\ny', b: '5" disk' }]);
  await expect(objects('a,b\n1,2\n3,"cut')).rejects.toMatchObject({
    code: 'TRUNCATED_FILE',
    message: expect.stringContaining('row 3'),
  });
});
