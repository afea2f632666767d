import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Warnings } from '../../../packages/core/index.js';
import { FieldWriter, TableEncoder } from '../../../packages/formats/csv/encode/index.js';
import { TYPE_CODES, VectorBuilder } from '../../../packages/table/index.js';

const TYPES = ['text', 'integer', 'decimal', 'float', 'date', 'timestamp', 'boolean'];
const value = fc.option(
  fc.oneof(
    fc.constantFrom(
      '',
      '0',
      '1',
      '-1.5',
      '12.50',
      'Infinity',
      'NULL',
      '2024-03-10',
      '2024-03-10T02:30:00Z',
      '=1',
      'ID',
    ),
    fc.string({ unit: fc.constantFrom(...'1a.,;"\'\n\t-é日'), maxLength: 4 }),
  ),
);
const csvOptions = fc.record(
  {
    dialect: fc.constant('plain'),
    delimiter: fc.constantFrom(';', '.', '¦'),
    decimal: fc.constant(','),
    encoding: fc.constant('latin1'),
    quote: fc.constantFrom('all', "'"),
    dateFormat: fc.constant('dd.MM.yyyy'),
    null: fc.constant('NULL'),
  },
  { requiredKeys: [] },
);
/** Few options at a time, since most of them turn the loop off. */
const fewOptions = csvOptions.chain((all) =>
  fc.shuffledSubarray(Object.entries(all), { maxLength: Math.min(2, Object.keys(all).length) }),
);
const column = fc.tuple(fc.constantFrom(...TYPES), fc.boolean(), fc.array(value, { minLength: 5, maxLength: 5 }));

async function write(columns, options, typesByValue) {
  const chunks = [];
  const warnings = new Warnings();
  const sink = { write: async (chunk) => void chunks.push(Buffer.from(chunk)) };
  const fields = await FieldWriter.create(options, { sink, warnings, place: (at) => ({ column: `${at}` }) });
  const writeRow = new TableEncoder(fields, undefined, 'inf').rowWriter(
    columns.map(([type, flag, values]) => {
      const builder = new VectorBuilder(type);
      for (const text of values) text === null ? builder.null() : builder.text(text);
      // A vector that states each value's type takes the way by single fields.
      const types = typesByValue ? new Uint8Array(values.length).fill(TYPE_CODES[type]) : undefined;
      return { column: { name: 'a', type, flag: flag && type === 'integer' }, vector: { ...builder.finish(), types } };
    }),
  );
  for (let row = 0; row < 5; row++) writeRow(row);
  await fields.flush();
  return [Buffer.concat(chunks).toString('latin1'), warnings.list()];
}

it('copies plain fields in one loop to the same bytes and warnings as one at a time', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(column, { minLength: 1 }), fewOptions, async (columns, entries) => {
      const options = Object.fromEntries(entries);
      expect(await write(columns, options, false)).toEqual(await write(columns, options, true));
    }),
    { seed: 18, numRuns: 400 },
  );
});
