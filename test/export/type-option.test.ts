import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { typedSource } from '../support/sheets.js';
import { csvExporter } from './csv-of.js';
import { exporter, utc } from './support.js';

const xlsx = exporter();
const csv = csvExporter();
const as = (type, more = {}) => ({ columns: { a: { type } }, ...more });

const TYPES = ['text', 'number', 'integer', 'boolean', 'date', 'timestamp', 'timestamptz', 'time', 'duration'];
const _ = undefined;
const DAY = '2024-05-06';
const NEXT = '2024-05-07';
/** A source's type and value, then what each of TYPES makes of it in Tokyo. `_` stays text, and is reported. */
const TABLE = [
  ['text', ' 1 ', ' 1 ', '1', '1', 'TRUE', _, _, _, _, _],
  ['text', 'F', 'F', _, _, 'FALSE', _, _, _, _, _],
  ['text', `${DAY}T23:30`, `${DAY}T23:30`, _, _, _, DAY, `${DAY} 23:30:00`, `${NEXT} 08:30:00`, '23:30:00', _],
  ['text', '13:30:00', '13:30:00', _, _, _, _, _, _, '13:30:00', '13:30:00'],
  ['boolean', 't', 'true', '1', '1', 'TRUE', _, _, _, _, _],
  [
    'decimal',
    '1715038200000.00',
    '1715038200000.00',
    '1715038200000.00',
    '1715038200000',
    _,
    NEXT,
    `${NEXT} 08:30:00`,
    `${NEXT} 08:30:00`,
    '08:30:00',
    _,
  ],
  ['date', DAY, DAY, _, _, _, DAY, `${DAY} 00:00:00`, `${DAY} 00:00:00`, '00:00:00', _],
  [
    'timestamp',
    `${DAY} 23:30:00`,
    `${DAY} 23:30:00`,
    _,
    _,
    _,
    DAY,
    `${DAY} 23:30:00`,
    `${NEXT} 08:30:00`,
    '23:30:00',
    _,
  ],
  [
    'timestamptz',
    `${DAY} 23:30:00+00`,
    `${NEXT} 08:30:00+09`,
    _,
    _,
    _,
    NEXT,
    `${NEXT} 08:30:00`,
    `${NEXT} 08:30:00`,
    '08:30:00',
    _,
  ],
  ['time', '13:30:00', '13:30:00', _, _, _, _, _, _, '13:30:00', '13:30:00'],
  ['duration', '13:30:00', '13:30:00', _, _, _, _, _, _, '13:30:00', '13:30:00'],
  ['duration', '30:00:00', '30:00:00', _, _, _, _, _, _, _, '30:00:00'],
];

/** The cell that an outside reader finds for a value that CSV spells so. */
function cellOf(type: string, text: string) {
  if (type === 'text') return text;
  if (type === 'boolean') return text === 'TRUE';
  if (type === 'number' || type === 'integer') return Number(text);
  if (type === 'date') return utc(`${text}T00:00`);
  if (type.startsWith('timestamp')) return utc(text.replace(' ', 'T'));
  const [hours, minutes] = text.split(':').map(Number);
  return new Date(Date.UTC(1899, 11, 30, hours, minutes));
}

it.each(TABLE)('converts the %s %j to every type, alike in XLSX and CSV', async (from, value, ...wanted) => {
  const data = typedSource(Object.fromEntries(TYPES.map((type) => [type, [from, value]])));
  const options = { timeZone: 'Asia/Tokyo', columns: Object.fromEntries(TYPES.map((type) => [type, { type }])) };
  const [book, text] = [await xlsx(data, options), await csv(data, options)];
  expect(book.rows[1]).toEqual(TYPES.map((type, at) => (wanted[at] === _ ? value : cellOf(type, wanted[at]))));
  expect(text.lines[0].replaceAll('"', '').split(',')).toEqual(wanted.map((cell) => cell ?? value));
  const unfit = TYPES.filter((_type, at) => wanted[at] === _).map((type) => ['VALUE_AS_TEXT', type]);
  for (const warnings of [book.report.warnings, text.warnings]) {
    expect(warnings.map(({ code, column }) => [code, column])).toEqual(unfit);
  }
});

describe('a Date', () => {
  it.each(['America/Chicago', 'Pacific/Auckland', undefined])('at midnight is that day in %s', async (timeZone) => {
    const rows = [{ a: utc(`${DAY}T00:00`) }, { a: new Date(2024, 4, 6) }, { a: `${DAY}T00:00:00+13:00` }];
    expect((await csv(rows, as('date', { timeZone }))).lines).toEqual([DAY, DAY, DAY]);
  });

  it("at the process's midnight is that day, also where the day starts at 01:00", () => {
    const script = `import { exportStream } from 'rowcast';
      const rows = [{ a: new Date(2024, 4, 6) }, { a: new Date(2024, 8, 8) }];
      exportStream(rows, { format: 'csv', timeZone: 'Pacific/Honolulu', columns: { a: { type: 'date' } } }).pipe(process.stdout);`;
    const env = { ...process.env, TZ: 'America/Santiago' };
    const text = execFileSync(process.execPath, ['--input-type=module', '-e', script], { env, encoding: 'utf8' });
    expect(text.split('\r\n').slice(1, 3)).toEqual([DAY, '2024-09-08']);
  });

  it('at any other time has the day that timeZone shows, as has every instant of a database', async () => {
    const options = as('date', { timeZone: 'America/Chicago' });
    expect((await csv([{ a: utc(`${NEXT}T00:01`) }], options)).lines).toEqual([DAY]);
    expect((await csv(typedSource({ a: ['timestamptz', `${NEXT} 00:00:00+00`] }), options)).lines).toEqual([DAY]);
  });

  it('on 1 January 1970 is a time of day in any zone', async () => {
    const { lines } = await csv([{ a: utc('1970-01-01T13:30') }], as('time', { timeZone: 'Asia/Tokyo' }));
    expect(lines).toEqual(['13:30:00']);
  });

  it('that map returns for a clock time is not moved before it is converted', async () => {
    const columns = { a: { type: 'date', map: (time) => new Date(time.getTime() + 60_000) } };
    const data = typedSource({ a: ['timestamp', `${DAY} 23:30:00`] });
    expect((await csv(data, { columns, timeZone: 'Asia/Tokyo' })).lines).toEqual([DAY]);
  });
});

it('keeps a date on its day as an instant, also where clocks skip midnight', async () => {
  const { lines } = await csv(
    typedSource({ a: ['date', '2024-09-08'] }),
    as('timestamptz', { timeZone: 'America/Santiago' }),
  );
  expect(lines).toEqual(['2024-09-08 01:00:00']);
});

it('decodes bytes that are UTF-8 as text, and reports the others', async () => {
  const rows = [{ a: Buffer.from('Tromsø') }, { a: Buffer.from([0, 255]) }];
  expect(await xlsx(rows, as('text'))).toMatchObject({ column: ['Tromsø', '0x00FF'], codes: ['VALUE_AS_TEXT'] });
  expect((await csv(typedSource({ a: ['binary', '\\x4f736c6f'] }), as('text'))).lines).toEqual(['Oslo']);
  expect(await xlsx(rows.slice(1), as('number'))).toMatchObject({ column: ['0x00FF'], codes: ['VALUE_AS_TEXT'] });
});

it('leaves blank text blank, and does not round a fraction or a float', async () => {
  const rows = [{ a: '' }, { a: '1.5' }];
  expect(await xlsx(rows, as('integer'))).toMatchObject({ column: [null, 1.5], codes: ['OPTION_IGNORED'] });
  expect(await xlsx([{ a: 0.1 + 0.2 }], as('number', { strict: true }))).toMatchObject({ column: [0.1 + 0.2] });
});

it('reads numbers as durations by dateUnit', async () => {
  const columns = { a: { type: 'duration', dateUnit: 'seconds' } };
  expect(await csv([{ a: 90_000.5 }], { columns })).toMatchObject({ lines: ['25:00:00.5'], codes: [] });
});
