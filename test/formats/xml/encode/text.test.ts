import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { keepSample, tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { down, writeBook } from '../../shared/legacy/write-book.js';
import { readXml } from './read-xml.js';

const file = tempFiles();

async function roundTrip(text, options) {
  const path = file('text.xml');
  const cells = down([text, Buffer.from(text), { runs: [{ text }] }, { text: 'B1', result: text }]);
  const warnings = await writeBook(path, [{ name: 'Лист é', cells }], options);
  const [sheet] = (await readXml(keepSample(path))).Worksheet;
  expect(sheet.Name).toBe('Лист é');
  return { path, warnings, values: sheet.Table[0].Row.map((row) => row.Cell[0].Data[0].text) };
}

describe.runIf(hasPython())('text in Excel 2003 XML', () => {
  const text = ' é€я語😀\t\r\n]]>&#10;_x000D_ ';

  it.each(['utf-8', 'utf16le', 'utf-16be'])('survives in %s', async (encoding) => {
    expect(await roundTrip(text, { encoding })).toMatchObject({ values: Array(4).fill(text), warnings: [] });
  });

  it.each([
    ['win1252', 'windows-1252'],
    ['latin1', 'ISO-8859-1'],
    ['koi8r', 'KOI8-r'],
    ['ascii', 'US-ASCII'],
  ])('survives in %s through references, which are reported and pass strict', async (encoding, declared) => {
    const { path, values, warnings } = await roundTrip(text, { encoding, strict: true });
    expect(readFileSync(path, 'latin1')).toContain(`encoding="${declared}"`);
    expect(values).toEqual(Array(4).fill(text));
    expect(warnings).toContainEqual(
      expect.objectContaining({ code: 'CHARACTER_ESCAPED', column: 'A', count: 4, firstRow: 0 }),
    );
  });

  it('has what XML forbids replaced and reported', async () => {
    expect(await roundTrip('a\0\x1f\uffff\ud800b')).toMatchObject({
      values: Array(4).fill('a\ufffd\ufffd\ufffd\ufffdb'),
      warnings: [{ code: 'CHARACTER_REPLACED', column: 'A', count: 4, message: expect.stringContaining('U+0000') }],
    });
    await expect(roundTrip('\ud800', { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
  });
});
