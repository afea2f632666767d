import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { toNumber, XmlScanner } from '../../../../packages/formats/shared/index.js';
import { limitsOf } from '../../../../packages/read/index.js';

const local = (name) => (name.startsWith('xmlns:') ? 'xmlns' : name.split(':').at(-1));

function scanned(xml, size = Infinity, limits = {}) {
  const events = [];
  const textOf = (tag) => {
    expect(tag.number()).toBe(toNumber(tag.text()));
    return tag.text();
  };
  const handler = {
    open(name, tag) {
      const attributes = tag.attributeNames.slice(0, tag.attributeCount).map((key, i) => [key, tag.valueAt(i)]);
      for (const [key] of attributes) {
        expect(tag.keyword(key)).toBe(tag.attribute(key));
        expect(tag.numeric(key)).toBe(toNumber(tag.attribute(key)));
      }
      events.push([tag.depth === 1 ? '' : textOf(tag), `<${name}`, tag.depth, attributes]);
    },
    close: (name, tag) => void events.push([textOf(tag), `/${name}`, tag.depth]),
  };
  const scanner = new XmlScanner(handler, limitsOf({ limits }), 'the test');
  const bytes = Buffer.from(xml);
  for (let at = 0; at < bytes.length; at += size) scanner.write(bytes.subarray(at, at + size));
  scanner.end();
  return events;
}

function parsed(xml) {
  const events = [];
  const parser = new SaxesParser();
  const texts = [];
  let depth = 0;
  const take = () => texts.splice(0).join('');
  for (const event of ['text', 'cdata']) parser.on(event, (more) => depth > 0 && texts.push(more));
  parser.on('opentag', ({ name, attributes }) => {
    events.push([
      take(),
      `<${local(name)}`,
      ++depth,
      Object.entries(attributes).map(([key, value]) => [local(key), value]),
    ]);
  });
  parser.on('closetag', ({ name }) => events.push([take(), `/${local(name)}`, depth--]));
  parser.write(xml).close();
  return events;
}

const joined = (piece) => fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.join(''));
const space = fc.constantFrom('', '', ' ', '\r\n', '\t ');
const characters = fc.oneof(
  fc.constantFrom(
    'a',
    'inlineStr',
    ' ',
    '\n',
    '\r\n',
    '\r',
    '\t',
    'é',
    '日本',
    '😀',
    '\ufffd',
    '/',
    '=',
    '.',
    '-',
    ':',
  ),
  fc.constantFrom('&amp;', '&lt;', '&gt;', '&quot;', '&apos;', '&#10;', '&#13;', '&#x1F600;', '&#49;', '&amp;lt;'),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.tuple(fc.integer(), fc.nat(8)).map(([whole, places]) => (whole / 10 ** places).toFixed(places)),
);
const skipped = fc.constantFrom('<!-- <c> & -->', '<![CDATA[<v>&amp;\r\n]]]>', '<![CDATA[7]]>', '<?pi <a> ?>', ' >"\'');
const attribute = fc.tuple(
  fc.constantFrom('r', 's', 't', 'xml:space', 'xmlns:r', 'r:id', 'größe'),
  space,
  joined(characters),
  fc.boolean(),
);
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom('c', 'v', 'row', 'x:c', 'is', 'sheetData', 'é'),
      fc.uniqueArray(attribute, { selector: ([name]) => name, maxLength: 4 }),
      space,
      fc.option(joined(fc.oneof({ maxDepth: 4 }, characters, skipped, tie('element')))),
    )
    .map(([name, attributes, gap, content]) => {
      const spelled = attributes.map(
        ([key, pad, value, single]) => ` ${key}${pad}=${pad}${single ? `'${value}">'` : `"${value}"`}`,
      );
      return `<${name}${spelled.join('')}${gap}${content === null ? '/>' : `>${content}</${name}${gap}>`}`;
    }),
}));

test('finds what saxes finds, however the bytes are cut', () => {
  const prolog = fc.constantFrom('', '<?xml version="1.0"?>\n', '<!-- a --><!DOCTYPE c>');
  fc.assert(
    fc.property(prolog, element, fc.constantFrom(1, 2, 3, 7, 64, Infinity), (start, root, size) => {
      expect(scanned(start + root, size)).toEqual(parsed(start + root));
    }),
    { seed: 7, numRuns: 600 },
  );
});

test.each([
  '<a><b></a>',
  '<a b></a>',
  '<a b=c></a>',
  '<a>&unknown;</a>',
  '<a>R & D</a>',
  '<a/></a>',
  '<a><!x y z 1 2 3></a>',
  '<a>< b/></a>',
])('refuses %s as saxes does', (xml) => {
  expect(() => parsed(xml)).toThrow();
  expect(() => scanned(xml, 2)).toThrow(expect.objectContaining({ code: 'DAMAGED_FILE' }));
});

test('calls a document that stops early truncated', () => {
  const xml = '<a><b c="d">text<!-- e --></b></a>';
  for (let end = 0; end < xml.length; end++) {
    expect(() => scanned(xml.slice(0, end))).toThrow(expect.objectContaining({ code: 'TRUNCATED_FILE' }));
  }
});

test('holds no more of one value than the limit', () => {
  expect(() => scanned(`<a>${'x'.repeat(5000)}</a>`, 100, { partBytes: 1000 })).toThrow(/limits\.partBytes/);
});
