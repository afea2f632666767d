import { deepStrictEqual } from 'node:assert';
import { createReadStream } from 'node:fs';
import { promisify } from 'node:util';
import { parse } from 'csv-parse';
import yauzl from 'yauzl';

/** A stream of each sheet's XML. */
export async function* sheetParts(path) {
  const zip = await promisify(yauzl.open)(path, { autoClose: false });
  const entries = [];
  await new Promise((resolve) => zip.on('entry', (entry) => entries.push(entry)).on('end', resolve));
  for (const entry of entries) {
    if (/^xl\/worksheets\/[^/]+\.xml$/.test(entry.fileName)) yield await promisify(zip.openReadStream.bind(zip))(entry);
  }
  zip.close();
}

/** The first group of each match, in a stream of XML whose rows end with `rowEnd`. */
async function* matches(stream, pattern, rowEnd) {
  let rest = '';
  for await (const chunk of stream) {
    rest += chunk.toString('latin1');
    const cut = rest.lastIndexOf(rowEnd) + 1;
    yield Array.from(rest.slice(0, cut).matchAll(pattern), (match) => match[1]);
    rest = rest.slice(cut);
  }
}

async function* columnValues(path, column) {
  if (path.endsWith('.csv')) {
    for await (const record of createReadStream(path).pipe(parse({ from: 2 }))) yield [record[column]];
  } else if (path.endsWith('.xml')) {
    const cell = '<Cell[^>]*><Data[^>]*>[^<]*</Data></Cell>';
    const pattern = new RegExp(`<Row[^>]*>(?:${cell}){${column}}<Cell[^>]*><Data ss:Type="Number">([^<]*)`, 'g');
    yield* matches(createReadStream(path), pattern, '</Row>');
  } else {
    const letter = String.fromCharCode(65 + column);
    const pattern = new RegExp(`<c r="${letter}\\d+"(?: s="\\d+")?(?: t="n")?><v>([^<]*)`, 'g');
    for await (const part of sheetParts(path)) yield* matches(part, pattern, '</row>');
  }
}

/**
 * A `check` for the harness: an XLSX, XML or CSV file must have `rows` numbers in a column (A to Z, from zero, with
 * no empty cell to its left), which add up to `sum`. It reads the stored text, with none of rowcast's code.
 */
export const hasRowsAndSum = (column, rows, sum) => async (path) => {
  const found = { rows: 0, cents: 0 };
  for await (const values of columnValues(path, column)) {
    found.rows += values.length;
    for (const value of values) found.cents += Math.round(Number(value) * 100);
  }
  deepStrictEqual(found, { rows, cents: Math.round(sum * 100) }, `${path} holds ${JSON.stringify(found)}`);
};
