import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RecordSplitter } from '../../../../packages/formats/csv/decode/record-splitter.js';
import { openWorkbook, readWorkbook } from '../../../../packages/rowcast/read.js';
import { xlsxWith } from '../../../support/reading.js';

/** The values below the header, and the warnings as one text. */
async function read(text: string, csv = {}, options = {}) {
  const { sheets, warnings } = await readWorkbook(Buffer.from(text), { csv, ...options });
  const rows = sheets[0].objects().map(Object.values);
  return { rows, said: warnings.map(({ code, message }) => `${code} ${message}`).join('\n') };
}
const second = async (text: string, csv = {}, options = {}) => {
  const { rows, said } = await read(text, csv, options);
  return [rows.map((row) => row[1]), said];
};
const saying = (pattern: RegExp | '') => (pattern === '' ? '' : expect.stringMatching(pattern));
const FILLER = '0,plain\n'.repeat(10_000);

describe('the splitter', () => {
  const dialect = { delimiter: ',', spaced: false, quote: '"', escape: '', multiline: true };
  const split = (text: string, size: number, change = {}) => {
    const splitter = new RecordSplitter({ ...dialect, ...change });
    const records: string[][] = [];
    for (let at = 0; at < text.length; at += size) records.push(...splitter.push(text.slice(at, at + size), false));
    return { records: [...records, ...splitter.push('', true)], findings: splitter.findings };
  };
  const text = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'a,"\\ \r\n😀'), maxLength });
  const sizes = fc.integer({ min: 1, max: 9 });

  test('agrees with csv-parse on sound files', () => {
    const field = text(5).map((value) => (/[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value));
    const line = fc.tuple(fc.array(field, { minLength: 2, maxLength: 4 }), fc.constantFrom('\n', '\r\n', '\r'));
    const property = fc.property(fc.array(line), sizes, (lines, size) => {
      const file = lines.map(([fields, end]) => fields.join(',') + end).join('');
      const expected = parse(file, { relax_column_count: true, record_delimiter: ['\r\n', '\n', '\r'] });
      expect(split(file, size).records).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('splits any text alike however it arrives, and loses no letter', () => {
    const change = fc.record({ escape: fc.constantFrom('', '\\'), multiline: fc.boolean(), spaced: fc.boolean() });
    const property = fc.property(text(40), sizes, change, (file, size, other) => {
      const whole = split(file, 100, other);
      expect(split(file, size, other)).toEqual(whole);
      expect(whole.records.join().replace(/[^a]/g, '')).toBe(file.replace(/[^a]/g, ''));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('quotes', () => {
  test.each([
    ['id,t\n1,"a \\"b\\", c"\n2,"C:\\\\x"\n', ['a "b", c', 'C:\\x'], ''],
    ['id,t\n1,"5\\""\n2,"x"\n', ['5"', 'x'], ''],
    ['id,t\n1,a\\,b\n2,c\n', ['a,b', 'c'], ''],
    ['id,t\n1,"C:\\dir\\"\n2,\\\\host\n', ['C:\\dir\\', '\\\\host'], ''],
    ['id,t\n1,"Main St 5\nSalem, OR"\n', ['Main St 5\nSalem, OR'], ''],
    ['id, t, u\n1, a,"b, c"\n', ['a'], ''],
    ["id,t\n1,'tis\n2,dogs'\n", ["'tis", "dogs'"], ''],
    ["'id','t'\n'1','a, b'\n'2','it''s'\n", ['a, b', "it's"], /^VALUE_GUESSED.*csv\.quote/],
    ['id,t\n1,"said "no", and left"\n2,"5" disk"\n', ['said "no", and left', '5" disk'], /row 2.*csv\.escape/],
    ['id\tt\tn\n1\t"Big\t1\n2\tb\t2\n3\t12"\t3\n', ['"Big', 'b', '12"'], /^ROWS_MALFORMED.*row 2.*csv\.quote/],
    ['id,t,n\n1,"Big,1\n2,b,2\n3,12",3\n', ['"Big', 'b', '12"'], /row 2.*csv\.quote/],
    ['id,t,n\n1,"a, b",1\n2,"Big,2\n3,"c, d",3\n', ['a, b', '"Big', 'c, d'], /row 3.*csv\.quote/],
    ['id\tt\n1\t"Big\n2\tb\n', ['"Big', 'b'], /row 2.*csv\.quote/],
    ['id\tt\tu\n1\t"Big\t12"\n2\tb\tc\n', ['"Big', 'b'], /csv\.quote/],
    ['id,t\n1,"x\n2,y"\n', ['x\n2,y'], /look like rows.*csv\.quote/],
  ] as const)('%j', async (text, values, said) => expect(await second(text)).toEqual([values, saying(said)]));

  test('go by the whole file', async () => {
    expect((await read(`id,t\n${FILLER}1,"a \\"b\\", c"\n`)).rows.at(-1)).toEqual([1, 'a "b", c']);
  });

  test('that never close do not make the rest of a large file one row', async () => {
    const { rows, said } = await read(`id,t\n1,"Big\n${FILLER}`, {}, { limits: { partBytes: 1000 } });
    expect([rows.length, said]).toEqual([10_001, saying(/row 2/)]);
  });

  test('follow the options', async () => {
    expect(await second('id,t\n1,"a"\n', { quote: false })).toEqual([['"a"'], '']);
    expect(await second('id,t\n1,~a,^~b~\n', { quote: '~', escape: '^' })).toEqual([['a,~b'], '']);
    expect(await second('id,t\n1,"x\n2,y"\n', { quote: '"' })).toEqual([['x\n2,y'], '']);
    expect(await second('id,t\n1,a\\,b\n', { escape: '"' })).toEqual([['a\\'], saying(/Row 2 has more fields/)]);
  });
});

describe('the delimiter', () => {
  test.each([
    ['name\nLee, Ann\nRay, Bob\n', ['Lee, Ann'], /one column.*csv\.delimiter/],
    ['name\nLee, Ann\nCy\nDi\n', ['Lee, Ann'], ''],
    ['id;tags\n1;a,b,c\n2;d,e,f\n', [1, 'a,b,c'], ''],
    ['id,tags,n\n1,a|b\n2,c|d,1\n3,e|f\n', [1, 'a|b', null], /Row 2 has fewer fields/],
    ['Sales, 2024\nBy Ann, Bob\nname;sum\nA;1,5\nB;2,5\n', ['A', 1.5], /^ROWS_SKIPPED/],
    ['Staff\nBy Ann, Bob\nFor Cy, Di\n\nname,city,job\na,b,c\nd,e,f\ng,h,i\n', ['a', 'b', 'c'], /^ROWS_SKIPPED/],
    ['a,b;c\nd,e;f\n', ['d,e', 'f'], /";" or at ",".*csv\.delimiter/],
  ] as const)('of %j', async (text, first, pattern) => {
    const { rows, said } = await read(text);
    expect([rows[0], said]).toEqual([first, saying(pattern)]);
  });

  test('goes by the whole file', async () => {
    const { rows } = await read(`a;b,c\n${'d;e,f\n'.repeat(4000)}${'g,h\n'.repeat(4000)}`);
    expect(rows.at(-1)).toEqual(['g', 'h']);
  });
});

test('a row with more fields than a sheet has columns is refused', async () => {
  await expect(read(`${'a,'.repeat(17_000)}\n`)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

describe('comments', () => {
  test('are passed over and counted, and rows keep their numbers', async () => {
    const { sheets, warnings } = await readWorkbook(Buffer.from('# by x, "late\n# a,b,c\nid,n\n1,2\n#more\n3,4\n'));
    expect([sheets[0].objects().length, sheets[0].cell('A6').value]).toEqual([2, 3]);
    expect(warnings).toMatchObject([{ code: 'ROWS_SKIPPED', count: 3, message: saying(/csv\.comment/) }]);
  });

  test.each(['#id,n\n1,2\n', '#,n\n1,2\n', '# of items,n\n1,2\n', 'colour,n\n#ff0000,2\n', 'id,n\n#N/A,2\n'])(
    '%j has none',
    async (text) => expect(await second(text)).toEqual([[2], '']),
  );

  test('follow the option', async () => {
    const text = 'id,n\n1,2\n#3,4\n5,6\n';
    expect(await second(text)).toEqual([[2, 4, 6], saying(/Row 3 starts with #.*csv\.comment/)]);
    expect(await second(text, { comment: '#' })).toEqual([[2, 6], '']);
    expect(await second('id,n\n// x,y\n1,"a\n// b"\n', { comment: '//' })).toEqual([['a\n// b'], '']);
    expect((await read('id,n\n1,2\n# x\n', { comment: false })).rows[1][0]).toBe('# x');
  });
});

describe('a column', () => {
  test.each([
    ['a,w,s\nx,1.250,"8,10"\ny,2.375,"6,8"\n', [1.25, 2.375], /^VALUE_AS_TEXT "8,10".*csv\.decimal/],
    ['a,w,ip\nx,1.250,192.168.100.200\n', [1.25], ''],
    ['a,w,p\nx,1.250,"1.234,5"\n', [1.25], /unlike another column.*csv\.decimal/],
    ['a;w;p\nx;1.250;0,5\n', [1250], /as in another column.*csv\.decimal/],
    ['a;s\nx;8,10\ny;6,8\n', ['8,10', '6,8'], /may be a list/],
    ['a;ip\nx;192.168.100.200\n', ['192.168.100.200'], ''],
    ['a,p\nx,"12,05"\ny,"3,99"\n', [12.05, 3.99], ''],
    ['a,p\nx,"1299,5"\ny,"7,25"\n', [1299.5, 7.25], ''],
    ['a,s\nx,"101,102"\n', [101102], /If it is a list/],
    ['a,p\nx,$5\ny,6 €\n', ['$5', '6 €'], /^VALUE_AS_TEXT "6 €" in B3/],
    ['a,p\nx,$5\ny,6\n', [5, 6], ''],
    ['a,v\nx,1.1\ny,1.10\n', [1.1, 1.1], /"1.10" and "1.1".*csv\.inferTypes/],
    ['a,v\nx,1.2\ny,1.10\n', [1.2, 1.1], ''],
    ['a,v\nx,5\nTotal,5\n', [5, 5], /Row 3 looks like totals/],
  ] as const)('of %j', async (text, values, said) => expect(await second(text)).toEqual([values, saying(said)]));

  test.each(['NULL', 'NA', 'n/a', 'NaN', '\\N', '-'])('keeps its type beside %s, unless it is text', async (mark) => {
    const { rows, said } = await read(`a,n,d\n${mark},${mark},2024-01-01\nx,5,${mark}\n`);
    expect(rows).toEqual([
      [mark, null, new Date('2024-01-01')],
      ['x', 5, null],
    ]);
    expect(said).toMatch(/in B2.*csv\.null.*\n.*in C3/);
  });

  test('loses no row to a null mark', async () => expect((await read('n\n5\nNA\n')).rows).toEqual([[5], ['NA']]));

  test('follows csv.null', async () => {
    const text = 'id,NA\n1,NA\n2,"NA"\n';
    expect(await second(text, { null: 'NA', inferTypes: false })).toEqual([[null, 'NA'], '']);
    expect((await readWorkbook(Buffer.from(text), { csv: { null: 'NA' } })).sheets[0].cell('B1').value).toBe('NA');
    expect(await second('id,n\n1,-999\n2,?\n3,5\n', { null: ['-999', '?'] })).toEqual([[null, null, 5], '']);
    expect(await second('id,n\n1,NA\n2,5\n', { null: [] })).toEqual([['NA', '5'], '']);
  });
});

test.each([{ quote: 'ab' }, { escape: '' }, { comment: '' }, { null: [1] }, { delimiter: ';', quote: ';' }])(
  'refuses %j',
  (csv) => expect(read('a\n', csv)).rejects.toMatchObject({ code: 'INVALID_OPTION' }),
);

test('reports csv options for another format', async () => {
  const [file, options] = [await xlsxWith(''), { csv: { null: 'NA' } }];
  const expected = [{ code: 'OPTION_IGNORED', message: saying(/csv\.null/) }];
  expect.assertions(2);
  expect((await readWorkbook(file, options)).warnings).toMatchObject(expected);
  for await (const { workbook } of openWorkbook(file, options)) expect(workbook.warnings).toMatchObject(expected);
});

describe('markup', () => {
  test.each([
    '<h2>Statement</h2>\n<table>',
    'Statement, May<br>\n<TABLE border="1">\n<TR><TD>1,200</TD></TR>',
    '<!-- a --><!-- b -->\n<html>',
    '<font size=2>Hello</font>\n<p>text</p>',
    'Title\n<tr><td>1</td></tr>\n',
  ])('%j is HTML', (text) => expect(read(text)).rejects.toThrow(/HTML/));

  test.each([
    ['id,body\n1,"<table>\n<tr><td>x</td></tr></table>"\n', {}],
    ['id,body\n1,<html><body>x</body></html>\n', {}],
    ['<b>name</b>,qty\nx,1\n', {}],
    ['body\n<table><tr></tr></table>\n', { delimiter: ',' }],
  ])('%j is CSV', async (text, csv) => expect((await read(text, csv)).rows).toHaveLength(1));
});
