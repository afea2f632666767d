import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { convertWorkbook, readWorkbook } from '../../packages/rowcast/read.js';
import { keepSample, tempFiles } from '../support/files.js';

const folder = fileURLToPath(new URL('../../../shared/data/reader/', import.meta.url));
const names = readdirSync(folder).filter((name) => /\.xlsx?$/.test(name));
const file = tempFiles();
const TYPES = { number: 'n', text: 's', boolean: 'b', error: 'e', date: 'd', time: 'time' };
/** The expected files stop after this many cells of a sheet. */
const LISTED_CELLS = 2000;

function listed({ sheets }, time = (days) => days) {
  return sheets.map(({ name, visibility, rows }) => {
    const cells = rows.flat().filter(({ value }) => value !== '');
    const entries = cells.slice(0, LISTED_CELLS).map(({ address, type, value }) => {
      const v = type === 'date' ? value.toISOString().slice(0, -1) : type === 'time' ? time(value) : value;
      return [address, { t: TYPES[type], v }];
    });
    return { name, visibility, cells: Object.fromEntries(entries), partial: cells.length > LISTED_CELLS || undefined };
  });
}

test('the collection is whole', () => expect(names).toHaveLength(73));

describe.each(names)('%s', (name) => {
  test('has the expected cells', async () => {
    const { sheets } = JSON.parse(readFileSync(`${folder}${name}.json`, 'utf8'));
    expect(listed(await readWorkbook(folder + name))).toEqual(sheets);
  });

  test.each(['xlsx', 'xml', 'xls'])('keeps them when converted to %s', async (format) => {
    const path = file(`copy.${format}`);
    await convertWorkbook(folder + name).save(path);
    if (format !== 'xls') keepSample(path);
    const milliseconds = (days) => Math.round(days * 86_400_000);
    expect(listed(await readWorkbook(path), milliseconds)).toEqual(
      listed(await readWorkbook(folder + name), milliseconds),
    );
  });
});

test.each([
  ['50833.xls', 'A1', 'test cell value', []],
  ['58616.xlsx', 'A1', 'EPQ Manual Template v2.3.19 Daika', []],
  ['61045_govdocs1_626534.xls', 'A4', expect.stringContaining('TABLE'), ['FILE_ODDITY']],
  ['WrongFormulaRecordType.xls', 'C4', new Date('2009-01-02'), ['FILE_ODDITY']],
])('%s, which is encrypted by default or malformed, is read', async (name, address, value, codes) => {
  const { sheets, warnings } = await readWorkbook(`${folder}../reader-more/${name}`);
  expect([sheets[0].cell(address)?.value, warnings.map(({ code }) => code)]).toEqual([value, codes]);
});
