import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formula, link, richText, typed, Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample, tempFiles } from '../support/files.js';
import { hasPython } from '../support/outside-tools.js';
import { expectError, readBooks } from './outside.js';

const tempFile = tempFiles();
const PADDING = 'x'.repeat(2000);

/** Has enough text for several batches to leave memory. */
function report(workbook) {
  const cover = workbook.addSheet('Cover');
  const sheet = workbook.addSheet('Old').autofit({ maxWidth: 20 }).merge('A1:D1', 'Title', { fill: 'yellow' });
  sheet.appendRow(['Group', 'Count', 'Note', 'Twice']);
  for (let row = 2; row < 102; row++) {
    sheet
      .setRow(row, { height: 20 })
      .appendRow([row % 10 === 2 ? 'group' : null, row, PADDING, null, null, formula(`Old!B${row}`)]);
    if (row % 10 === 1) sheet.merge({ row: row - 9, column: 6, down: 9 });
  }
  sheet
    .write('H102', link('#Old!A1', { text: richText({ text: 'top', font: { bold: true } }) }))
    .write('I102', new Date(0));
  sheet.addTable('A2:D103', { name: 'Counts', columns: [{}, { total: 'sum' }, {}, { formula: '[@Count]*2' }] });
  cover.write('A1', formula('SUM(Counts[Count])'));
  workbook.renameSheet('Old', 'New');
  workbook.addSheet('Old').write('A1', formula('Old!A2'));
}

describe('a streaming workbook', () => {
  it.each(['xlsx', 'xls', 'xml'])('gives the same bytes as one in memory, in %s', async (format) => {
    const path = tempFile(`report.${format}`);
    const streaming = Workbook.stream(path);
    report(streaming);
    await streaming.save();
    const workbook = new Workbook();
    report(workbook);
    expect(readFileSync(path).equals(await workbook.toBuffer({ format }))).toBe(true);
  });

  it.runIf(hasPython())('still has tables, merges, autofit and renaming for rows that were flushed', async () => {
    const path = tempFile('report.xlsx');
    const workbook = Workbook.stream(path);
    report(workbook);
    await workbook.save();
    const [{ sheets }] = await readBooks(keepSample(path));
    expect(sheets[1].tables[0].tableColumns.map(({ name }) => name)).toEqual(['Group', 'Count', 'Note', 'Twice']);
    expect(sheets[1].cells).toMatchObject({
      D3: { value: '=Counts[[#This Row],[Count]]*2' },
      F3: { value: '=New!B2' },
      B103: { stored: 5150 },
    });
    expect(sheets[1].merges).toHaveLength(11);
    expect(Math.round(sheets[1].columns.C.width * 7)).toBe(145);
    expect(sheets[2].cells.A1.value).toBe('=Old!A2');
  });

  it('replays any values as they were written', async () => {
    const value = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.double(),
      fc.bigInt(),
      fc.boolean(),
      fc.date(),
      fc.constant(null),
    );
    const options = { format: 'csv', csv: { bom: false } } as const;
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(value)), async (rows) => {
        const path = tempFile('values.csv');
        const books = [Workbook.stream(path, options), new Workbook()] as const;
        for (const book of books)
          book
            .addSheet()
            .appendRows(rows)
            .appendRow(Array(40).fill(PADDING))
            .appendRow([typed('1:30', 'time')]);
        await books[0].save();
        expect(readFileSync(path, 'utf8')).toBe(await books[1].toText(options));
      }),
      { seed: 6, numRuns: 25 },
    );
  });

  it('writes whole rows of plain values as it does single cells', async () => {
    const text = fc.string({ unit: fc.constantFrom('a', '7', '-', ' ', 'é', '😀', '\ud800', '<') });
    const value = fc.oneof(text, fc.double(), fc.integer(), fc.boolean(), fc.constant(null));
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(value)),
        fc.option(fc.constant({ fill: 'red' }), { nil: undefined }),
        async (rows, style) => {
          const path = tempFile('rows.xlsx');
          const [streaming, simple] = [Workbook.stream(path), new Workbook()];
          const sheets = [streaming, simple].map((book) =>
            book
              .addSheet()
              .autofit()
              .setColumn('B', { style: { font: { size: 20 } } }),
          );
          for (const [row, values] of rows.entries()) {
            sheets[0].writeRow(row, 0, values, style);
            for (const [column, item] of values.entries()) sheets[1].write(row, column, item, style);
          }
          const { warnings } = await streaming.save();
          const expected = await simple.toBuffer({ onReport: (report) => expect(warnings).toEqual(report.warnings) });
          expect(readFileSync(path).equals(expected)).toBe(true);
        },
      ),
      { seed: 6, numRuns: 40 },
    );
  });

  it('reads back more rows than one read holds, and keeps those that are still open', async () => {
    const path = tempFile('long.csv');
    const workbook = Workbook.stream(path, { csv: { dialect: 'plain' } });
    const sheet = workbook.addSheet();
    const rows = Array.from({ length: 1500 }, (_, row) => [String(row), `${row}${PADDING}`, `last ${row}`]);
    for (const [row, values] of rows.entries()) {
      // Ten rows are open at once, and the first of them is changed after the others were written.
      if (row % 10 === 0) sheet.writeRows(row, 0, [values.slice(0, 2), ...rows.slice(row + 1, row + 10)]);
      if (row % 10 === 0) sheet.write(row, 2, values[2]);
      if (row % 100 === 0) await workbook.flush();
    }
    await workbook.save();
    expect(parse(readFileSync(path))).toEqual(rows);
  });

  it('refuses to go back to a flushed row, but not to the current one', async () => {
    const workbook = Workbook.stream(tempFile('back.xlsx'));
    const sheet = workbook.addSheet().writeColumn('A1', [1, 2, 3]).writeColumn('B1', [1]).write('C3', 1).write('B3', 1);
    for (const call of [
      () => sheet.write('A2', 1),
      () => sheet.setRow(0, { height: 9 }),
      () => sheet.setStyle('A1:A3', {}),
      () => sheet.merge('D1:E1', 'late'),
      () => sheet.cell('A1'),
    ]) {
      expectError(call, 'INVALID_STATE', /Row \d of "Sheet1" has been flushed, since writing has reached row 3/);
    }
    expect(await workbook.save()).toMatchObject({ rows: 3 });
    expectError(() => sheet.write('A9', 1), 'INVALID_STATE', 'saved once');
  });

  it('flushes nothing for a call that it refuses', async () => {
    const path = tempFile('refused.csv');
    const workbook = Workbook.stream(path, { csv: { dialect: 'plain' } });
    const sheet = workbook.addSheet().appendRow([1]);
    for (const call of [() => sheet.write('A9', {}), () => sheet.writeRow('A9', [{}]), () => sheet.appendRow([{}])]) {
      expectError(call, 'INVALID_VALUE');
    }
    sheet.write('B1', 2);
    await workbook.save();
    expect(readFileSync(path, 'utf8')).toBe('1,2\r\n');
  });

  it('fails rather than merge a flushed value away', async () => {
    const workbook = Workbook.stream(tempFile('hidden.xlsx'));
    workbook
      .addSheet()
      .appendRows([[1], [2], [3]])
      .merge('A1:A2');
    await expect(workbook.save()).rejects.toMatchObject({ code: 'OVERLAP', row: 1 });
  });

  it('waits for a slow destination when a sheet is ended', async () => {
    const chunks: Buffer[] = [];
    let release: (() => void) | undefined;
    const slow = new Writable({
      highWaterMark: 1,
      write(chunk, _encoding, done) {
        chunks.push(chunk);
        if (chunks.length === 1) release = done;
        else done();
      },
    });
    const workbook = Workbook.stream(slow, { format: 'csv', csv: { dialect: 'plain' } });
    const sheet = workbook.addSheet();
    for (let row = 0; row < 3000; row++) {
      sheet.appendRow([row, PADDING]);
      await workbook.flush();
    }
    let ended = false;
    const ending = workbook.endSheet(sheet).then(() => (ended = true));
    while (!release) await setImmediate();
    for (let turn = 0; turn < 100; turn++) await setImmediate();
    expect(ended).toBe(false);
    expect(slow.writableLength).toBeLessThan(2_000_000);
    release();
    await ending;
    expectError(() => sheet.appendRow([1]), 'INVALID_STATE', 'sent to the destination');
    await workbook.save();
    expect(parse(Buffer.concat(chunks)).map(([first]) => Number(first))).toEqual([...Array(3000).keys()]);
  });

  it.runIf(hasPython())('takes sheets, names and properties after a sheet was ended', async () => {
    const path = tempFile('parts.xlsx');
    const workbook = Workbook.stream(path);
    workbook.addSheet('First').write('A1', formula('Second!A1'));
    await workbook.endSheet('First');
    expectError(() => workbook.addSheet('Before', { index: 0 }), 'INVALID_STATE');
    workbook.addSheet('Second').write('A1', 2, { font: { bold: true } });
    expectError(() => workbook.renameSheet('Second', 'Other'), 'INVALID_STATE');
    await workbook.defineName('Two', 'Second!A1').setProperties({ title: 'Late' }).save();
    const [book] = await readBooks(keepSample(path));
    expect(book).toMatchObject({ names: { Two: 'Second!$A$1' }, properties: { title: 'Late' } });
    expect(book.sheets[1].cells.A1.font.b).toBe(true);
  });

  it('leaves nothing behind when destroyed', async () => {
    const path = tempFile('gone.xlsx');
    const workbook = Workbook.stream(path);
    report(workbook);
    await workbook.flush();
    await workbook.destroy();
    expect(readdirSync(dirname(path))).toEqual([]);
    await expect(workbook.save()).rejects.toMatchObject({ code: 'ABORTED' });
  });

  it('fails the next call once it is cancelled', async () => {
    const path = tempFile('cancelled.xlsx');
    const controller = new AbortController();
    const workbook = Workbook.stream(path, { signal: controller.signal });
    const sheet = workbook.addSheet();
    await workbook.flush();
    controller.abort();
    await expect(workbook.flush()).rejects.toMatchObject({ code: 'ABORTED' });
    expectError(() => sheet.appendRow([1]), 'ABORTED');
    await expect(workbook.save()).rejects.toMatchObject({ code: 'ABORTED' });
    expect(existsSync(path)).toBe(false);
  });

  it('reports a bad destination, and a full temporary space, at the next flush', async () => {
    const lost = Workbook.stream(`${tempFile('file.xlsx')}/below/\0.xlsx`);
    await expect(lost.flush()).rejects.toMatchObject({ name: 'RowcastError' });
    const workbook = Workbook.stream(tempFile('full.xlsx'), { maxTempBytes: 1000 });
    workbook.addSheet().appendRows(Array(5000).fill([PADDING]));
    await expect(workbook.flush()).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await expect(workbook.save()).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
  });
});
