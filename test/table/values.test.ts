import Decimal from 'decimal.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { appendIsoClock, ByteBuffer, clockSerial, DAY_MS, serialClock, TimeZone } from '../../packages/core/index.js';
import { utf8LinePixels } from '../../packages/sheet/index.js';
import { linePixels } from '../../packages/sheet/width/glyphs.js';
import { NumberParser, objectText, TimeParser } from '../../packages/table/index.js';

const check = (arbitrary, test) => fc.assert(fc.property(arbitrary, test), { seed: 7, numRuns: 2000 });
const instants = fc.integer({ min: Date.UTC(1900, 0, 1), max: Date.UTC(10_000, 0, 1) - 1 });

/** What `write` appends to a buffer that starts with room for one byte. */
function written(write) {
  const out = new ByteBuffer(1);
  write(out);
  return out.view().toString();
}

/** The arguments for parsing a text that stands among other digits. */
const within = (text) => [Buffer.from(`99${text}99`), 2, 2 + text.length];

describe('ByteBuffer', () => {
  it('spells numbers as String does', () => {
    const prices = fc.tuple(fc.integer(), fc.constantFrom(1, 10, 100, 1e4, 1e5)).map(([a, b]) => a / b);
    check(fc.oneof(fc.double(), prices), (value) => written((out) => out.number(value)) === String(value));
  });

  it('encodes text as Buffer does', () => {
    const units = fc.array(fc.oneof(fc.nat(0xffff), fc.nat(127), fc.integer({ min: 0xd800, max: 0xdfff })), {
      maxLength: 70,
      size: 'max',
    });
    check(
      units,
      (codes) =>
        written((out) => out.text(String.fromCharCode(...codes))) === String.fromCharCode(...codes).toWellFormed(),
    );
  });
});

describe('NumberParser', () => {
  const parser = new NumberParser();

  it('agrees with Number and with decimal.js', () => {
    check(fc.stringMatching(/^[+-]?[0019]{1,18}(\.[0037]{0,24})?(e[+-]?[0-9]{1,2})?$/), (text) => {
      const exact = new Decimal(text);
      expect(parser.parse(...within(text))).toBe(true);
      expect([parser.value, parser.fractionDigits]).toEqual([Number(text) + 0, exact.decimalPlaces()]);
      expect(parser.significantDigits).toBe(exact.isZero() ? 0 : exact.precision(true));
      if (parser.tidy) expect(text).toMatch(/^-?(0|[1-9]\d*)(\.\d+)?$/);
    });
  });

  it.each(['', '-', '.', '1 ', '1,5', '0x10', '1e', 'Infinity', '1e999', '1.2.3'])('refuses %j', (text) => {
    expect(parser.parse(...within(text))).toBe(false);
  });
});

describe('dates', () => {
  const parser = new TimeParser();

  it('are spelled and parsed as Date does', () => {
    check(instants, (time) => {
      const text = written((out) => appendIsoClock(out, time));
      expect(Date.parse(`${text.replace(' ', 'T')}Z`)).toBe(time);
      expect(parser.moment(...within(text)) && parser.day * DAY_MS + parser.milliseconds).toBe(time);
    });
  });

  it('come back from their serials', () => {
    check(instants, (time) => serialClock(clockSerial(time)) === time);
    const serials = ['1899-12-31', '1900-01-01', '1900-02-28', '1900-03-01', '1970-01-01', '9999-12-31'];
    expect(serials.map((day) => clockSerial(Date.parse(day)))).toEqual([Number.NaN, 1, 59, 61, 25_569, 2_958_465]);
  });

  it.each([
    ['Z', 0],
    ['-03', -10_800],
    [' +0530', 19_800],
    ['+00:53:28', 3208],
  ])('read the offset %j', (offset, seconds) => {
    expect(parser.moment(...within(`1920-01-01T10:00${offset}`)) && parser.offsetMs).toBe(seconds * 1000);
  });

  it.each([
    '2024-01-01 1',
    '2024-01-01 10:',
    '2024-01-01 10:00:',
    '2024-01-01 10:00+',
    '2024-01-01 10:00+1',
    '2024-04-31',
  ])('refuse %j', (text) => {
    expect(parser.moment(...within(text))).toBe(false);
  });
});

describe('TimeZone', () => {
  it.each(['Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe', 'Africa/Monrovia', 'Pacific/Apia'])(
    'agrees with Intl in %s',
    (timeZone) => {
      const zone = new TimeZone(timeZone);
      const clock = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
      const changes = fc
        .integer({ min: Date.UTC(2011, 0, 1) / 18e5, max: Date.UTC(2012, 0, 1) / 18e5 })
        .map((halves) => halves * 1800);
      check(fc.oneof(fc.integer({ min: -2e9, max: 2e9 }), changes), (seconds) => {
        const time = seconds * 1000;
        return Date.parse(`${clock.format(time).replace(' ', 'T')}Z`) === time + zone.offsetAt(time);
      });
    },
  );

  it('changes at the very millisecond', () => {
    const zone = new TimeZone('Europe/Berlin');
    const change = Date.parse('2024-10-27T01:00Z');
    expect([zone.offsetAt(change - 1), zone.offsetAt(change)]).toEqual([7_200_000, 3_600_000]);
  });
});

it('measures bytes as it measures strings', () => {
  check(
    fc.string({
      unit: fc.oneof(fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }), fc.constantFrom(...'\nW é漢🚀')),
    }),
    (text) => {
      const bytes = Buffer.from(text);
      return utf8LinePixels(bytes, 0, bytes.length) === linePixels(text);
    },
  );
});

it('writes objects as JSON without losing digits or members', () => {
  const value = { id: 12345678901234567890n, set: new Set([1]), map: new Map([['k', Number.NaN]]), at: new Date(0) };
  expect(objectText(value)).toBe(
    '{"id":12345678901234567890,"set":[1],"map":{"k":"NaN"},"at":"1970-01-01T00:00:00.000Z"}',
  );
  const loop = [];
  loop.push(loop);
  expect(() => objectText(loop)).toThrow(/contains itself/);
});
