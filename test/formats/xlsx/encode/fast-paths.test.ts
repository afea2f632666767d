import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DAY_MS, Warnings } from '../../../../packages/core/index.js';
import { CellEncoder } from '../../../../packages/formats/xlsx/encode/cells/cell-encoder.js';
import { SharedStrings } from '../../../../packages/formats/xlsx/encode/index.js';
import { emptySheet, StyleRegistry, toAddress } from '../../../../packages/sheet/index.js';

const SEEDED = { seed: 6, numRuns: 300 };
const styles = new StyleRegistry();
for (const color of ['red', 'green', 'blue']) styles.add({ fill: color });

function encoder(options = {}) {
  return new CellEncoder({ sheet: emptySheet('S'), styles, warnings: new Warnings(), indent: false, ...options });
}

/** The plain way, a character at a time. */
function simpleText(text) {
  const coded = (unit) => unit !== undefined && (unit >= '\ufffe' || (unit < ' ' && unit !== '\t' && unit !== '\n'));
  const escaped = text.split('').map((unit, at) => {
    const startsCode = /^_x[\da-fA-F]{4}/.test(text.slice(at)) && (text[at + 6] === '_' || coded(text[at + 6]));
    if (startsCode || coded(unit)) return `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
    return { '&': '&amp;', '<': '&lt;', '>': '&gt;' }[unit] ?? unit;
  });
  const preserve = text !== '' && (text[0] <= ' ' || text.at(-1) <= ' ');
  return `<t${preserve ? ' xml:space="preserve"' : ''}>${escaped.join('')}</t>`;
}

const awkward = fc.constantFrom(
  ...'&<>"_x \t\n\r\0aé日😀\ufffd\ufffe\uffff\uff21',
  '_x0041',
  '_x00e9_',
  'plain words '.repeat(30),
);
const text = fc.oneof(fc.string({ unit: awkward, maxLength: 8 }), fc.string({ unit: 'binary' }));
const number = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer(),
  fc.nat(9).chain((power) => fc.constantFrom(10 ** power - 1, 10 ** power)),
  fc.integer().map((cents) => cents / 100),
);

/** Bytes in the middle of others, as a driver's rows hold them. */
const among = (value) => {
  const bytes = Buffer.from(`x_${value}x¿`);
  return [bytes, 2, bytes.length - 3];
};

const numeric = (value) => `><v>${value}</v></c>`;
const inline = (value) => ` t="inlineStr"><is>${simpleText(value)}</is></c>`;
const cell = fc.oneof(
  number.map((value) => ({ method: 'number', given: [value], xml: numeric(value) })),
  number.map((value) => ({ method: 'digits', given: among(value), xml: numeric(value) })),
  fc.nat().map((value) => ({ method: 'time', given: [value], xml: numeric(value / DAY_MS) })),
  fc.boolean().map((value) => ({ method: 'boolean', given: [value], xml: ` t="b"${numeric(Number(value))}` })),
  text.map((value) => ({ method: 'text', given: [value], xml: inline(value) })),
  text.map((value) => ({ method: 'utf8', given: among(value), xml: inline(value) })),
  fc.constant({ method: 'blank', given: [], xml: '/>' }),
);
const upTo = (most) => fc.oneof(fc.nat(most), fc.nat(30), fc.constant(most));
const row = fc.tuple(upTo(1_048_575), fc.boolean(), fc.array(fc.tuple(upTo(16_383), fc.nat(3), cell)));

describe('the cell encoder', () => {
  it('equals a simple one, also when its buffer starts tiny and is emptied between rows', () => {
    const indexes = [0, 7, 1234, 65_489];
    fc.assert(
      fc.property(fc.array(row, { maxLength: 5 }), fc.integer({ min: 1, max: 200 }), (rows, capacity) => {
        const cells = encoder({ styleIndex: (style) => indexes[style] });
        for (const [at, hidden, content] of rows) {
          cells.out.bytes = Buffer.allocUnsafeSlow(capacity);
          cells.out.length = 0;
          let wanted = `<row r="${at + 1}"${hidden ? ' hidden="1"' : ''}>`;
          cells.startRow(at, hidden ? { hidden } : undefined);
          for (const [column, style, { method, given, xml }] of content) {
            cells[method](column, ...given, style);
            wanted += `<c r="${toAddress(at, column)}"${style ? ` s="${indexes[style]}"` : ''}${xml}`;
          }
          cells.endRow();
          expect(cells.out.view().toString()).toBe(`${wanted}</row>`);
        }
      }),
      SEEDED,
    );
  });

  const serial = (day, milliseconds) => {
    const cells = encoder();
    cells.startRow(0);
    cells.date(0, day, milliseconds, 0);
    return Number(/<v>(.*)<\/v>/.exec(cells.out.view().toString())[1]);
  };

  it('writes dates that read back as their millisecond, whether a reader rounds or cuts', () => {
    const time = fc.oneof(
      upTo(DAY_MS - 1),
      fc.nat(86_399).map((seconds) => seconds * 1000),
    );
    fc.assert(
      fc.property(
        fc.oneof(fc.integer({ min: 1, max: 2_958_465 }), fc.integer({ min: 1, max: 80_000 })),
        time,
        (day, ms) => {
          const read = (serial(day, ms) - day) * DAY_MS;
          expect(Math.round(read) + 0).toBe(ms);
          // After the year 2258 a double is too coarse to promise the side.
          if (day < 2 ** 17 && ms % 60_000 !== 0) expect(Math.floor(read)).toBe(ms);
        },
      ),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  it('writes a whole minute as the number that typing it gives', () => {
    expect(serial(45_361, 8 * 3_600_000)).toBe(45_361 + 8 / 24);
  });
});

describe('shared strings', () => {
  const indexOf = (strings, column, value) => strings.indexOf(column, ...among(value));

  it('numbers text as a Map would, and lists it escaped', () => {
    fc.assert(
      fc.property(fc.array(text, { maxLength: 400, size: 'max' }), (values) => {
        const strings = new SharedStrings();
        const known = new Map();
        const twice = [...values, ...values];
        for (const value of twice) if (!known.has(value)) known.set(value, known.size);
        expect(twice.map((value) => indexOf(strings, 0, value))).toEqual(twice.map((value) => known.get(value)));
        const listed = Array.from(strings.items(false), (chunk) => Buffer.from(chunk).toString()).join('');
        expect(listed).toBe(Array.from(known.keys(), (value) => `<si>${simpleText(value)}</si>`).join(''));
      }),
      { ...SEEDED, numRuns: 30 },
    );
  });

  it('adds nothing past its cap, and still finds what it has', () => {
    const strings = new SharedStrings(1000);
    const found = Array.from({ length: 100 }, (_, n) => indexOf(strings, 0, String(n).padEnd(100)));
    expect(found.filter((index) => index >= 0)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(indexOf(strings, 0, '3'.padEnd(100))).toBe(3);
  });

  it('keeps room for a column that repeats beside one that never does', () => {
    const strings = new SharedStrings(200_000);
    const shared = [0, 0];
    for (let n = 0; n < 20_000; n++) {
      if (indexOf(strings, 0, `unique ${n}`) >= 0) shared[0]++;
      if (indexOf(strings, 1, `group ${n >> 5}`) >= 0) shared[1]++;
    }
    expect(shared[0]).toBeLessThan(5000);
    expect(shared[1]).toBe(20_000);
  });
});
