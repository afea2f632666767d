import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Warnings } from '../../../../packages/core/index.js';
import { createXmlWriter } from '../../../../packages/formats/xml/encode/index.js';
import { createScratch } from '../../../../packages/output/index.js';
import { emptySheet, parseRange, StyleRegistry, toAddress } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { table, writeBook } from '../../shared/legacy/write-book.js';

const file = tempFiles();

function memorySink() {
  const chunks = [];
  return {
    write: async (chunk) => void chunks.push(Buffer.from(chunk)),
    text: (encoding) => Buffer.concat(chunks).toString(encoding),
  };
}

async function written(sheets, { chunkBytes = undefined, encoding = 'utf8', ...options } = {}) {
  const sink = memorySink();
  const open = (context) => createXmlWriter({ ...context, sink }, chunkBytes);
  const warnings = await writeBook(file('unused.xml'), sheets, { ...options, encoding, open });
  return { xml: sink.text(encoding), warnings };
}

function simpleText(text, encoding) {
  const characters = Array.from(text, (character) => {
    let code = character.codePointAt(0);
    if ((code < 32 && !'\t\n\r'.includes(character)) || code >> 11 === 0x1b || code >> 1 === 0x7fff) code = 0xfffd;
    const entity = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }[character];
    return entity ?? (code < 32 || (encoding === 'latin1' && code > 255) ? `&#${code};` : String.fromCodePoint(code));
  });
  return characters.join('');
}

function simpleData(value, encoding) {
  if (typeof value === 'number') return ['Number', value];
  if (typeof value === 'boolean') return ['Boolean', Number(value)];
  if (typeof value === 'string' || Buffer.isBuffer(value)) return ['String', simpleText(String(value), encoding)];
  if ('digits' in value) return ['Number', value.digits];
  if (value.day === 60) return ['Number', 60 + value.ms / 86_400_000];
  const time = Date.UTC(1899, 11, (value.day < 60 ? 31 : 30) + value.day) + value.ms;
  return ['DateTime', new Date(time).toISOString().slice(0, -1)];
}

function simpleRow(values, encoding) {
  const cells = values.map((value, column) => {
    if (value === null) return '';
    const [type, text] = simpleData(value, encoding);
    const index = values[column - 1] === null ? ` ss:Index="${column + 1}"` : '';
    return `<Cell${index} ss:StyleID="s1"><Data ss:Type="${type}">${text}</Data></Cell>`;
  });
  return `\n<Row>${cells.join('')}</Row>`;
}

describe('the byte encoder', () => {
  it('equals a simple one, whatever the size of its buffer', async () => {
    const unit = fc.oneof(
      fc.constantFrom(...'a &<>"\n\r\0é\ufffe\uffff\uff21', '\ud800'),
      fc.string({ unit: 'binary', maxLength: 1 }),
    );
    const text = fc.string({ unit, maxLength: 70, size: 'max' });
    const number = fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer().map((cents) => cents / 100),
    );
    const day = fc.oneof(fc.integer({ min: 1, max: 62 }), fc.integer({ min: 1, max: 2_958_465 }));
    const value = fc.oneof(
      number,
      number.map((n) => ({ digits: String(n) })),
      fc.record({ day, ms: fc.oneof(fc.constant(0), fc.nat(86_399_999)) }),
      fc.boolean(),
      text,
      text.map((t) => Buffer.from(t)),
    );
    const row = fc.tuple(fc.array(fc.option(value), { maxLength: 5 }), value).map(([first, last]) => [...first, last]);
    const options = fc.record({
      chunkBytes: fc.constantFrom(1, 7, 64, 4096),
      encoding: fc.constantFrom('utf8', 'latin1'),
      book: fc.record({ lateStyles: fc.boolean() }),
    });
    const property = fc.asyncProperty(fc.array(row, { maxLength: 6 }), options, async (rows, given) => {
      const entries = rows.flatMap((values, r) =>
        values.flatMap((v, c) => (v === null ? [] : [[toAddress(r, c), [v, { locked: false }]]])),
      );
      const { xml } = await written([{ cells: Object.fromEntries(entries) }], given);
      expect(/<Table[^>]*>(.*)<\/Table>/s.exec(xml)[1]).toBe(
        rows.map((values) => simpleRow(values, given.encoding)).join(''),
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  it("reuses a column's formula only where it means the same", async () => {
    const tables = [
      table('T', 'A1:C2', ['a', 'b', 'c'], { headerRow: false }),
      table('U', 'A3:C3', ['b', 'a', 'c'], { headerRow: false }),
    ];
    const texts = ['[@a]', '[@a]', '[@a]', 'A1', 'A1', 'A2', 'A$1', 'A$1'];
    const { xml } = await written([
      { tables, cells: Object.fromEntries(texts.map((text, row) => [`C${row + 1}`, { text }])) },
    ]);
    expect(Array.from(xml.matchAll(/ss:Formula="=(.*?)"/g), (match) => match[1]).join(' ')).toBe(
      'RC1 RC1 RC2 R[-3]C[-2] R[-4]C[-2] R[-4]C[-2] R1C[-2] R1C[-2]',
    );
  });
});

describe('streaming', () => {
  async function open(lateStyles) {
    const context = {
      sink: memorySink(),
      styles: new StyleRegistry(),
      warnings: new Warnings(),
      createScratch,
      encoding: 'utf8',
    };
    return {
      ...context,
      writer: await createXmlWriter({ ...context, book: { properties: {}, names: [], lateStyles } }, 1),
    };
  }

  it('sends nothing before the first sheet, and then each row', async () => {
    const { writer, sink } = await open(false);
    expect(sink.text()).toBe('');
    const out = await writer.addSheet(emptySheet('S'));
    out.startRow(0);
    out.number(0, 42, 0);
    out.endRow();
    await out.flush();
    expect(sink.text()).toMatch(/42<\/Data><\/Cell><\/Row>$/);
  });

  it('declares late styles, takes merges as they come, and reports one that is too late', async () => {
    const { writer, sink, styles, warnings } = await open(true);
    const sheet = emptySheet('S');
    const out = await writer.addSheet(sheet);
    sheet.merges.push(parseRange('A1:B1'));
    out.startRow(0);
    out.number(0, 42, styles.add({ numberFormat: '0.0' }));
    out.endRow();
    sheet.merges.push(parseRange('D1:E1'));
    await out.end();
    await writer.finish();
    expect(sink.text()).toMatch(/ss:ID="s1".*ss:Format="0.0".*<Cell ss:StyleID="s1" ss:MergeAcross="1">/s);
    expect(warnings.list()).toMatchObject([{ code: 'FEATURE_DROPPED', count: 1 }]);
  });

  it('opens on a visible sheet when the first is hidden, and reports any other late choice', async () => {
    const book = { lateStyles: false };
    expect(await written([{ settings: { visibility: 'hidden' } }, {}], { book })).toEqual({
      xml: expect.stringContaining('<ActiveSheet>1<'),
      warnings: [],
    });
    expect((await written([{}, { settings: { active: true } }], { book })).warnings).toMatchObject([
      { code: 'FEATURE_DROPPED' },
    ]);
  });
});
