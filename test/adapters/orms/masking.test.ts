import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ormSource } from '../../../adapters/orms/index.js';
import { knexSource } from '../../../adapters/orms/knex/index.js';
import { testDatabases } from '../../support/databases.js';
import { readSource } from '../../support/read-source.js';
import { CARD, MASKED, WAYS } from './masking.js';
import { csv } from './shop.js';

it('knows the ways of every ORM', () => {
  const folders = readdirSync(new URL('../../../adapters/orms', import.meta.url));
  // Prisma is slow to start, so its ways are in prisma.full.ts. Those of knex's streams are in portable.test.ts.
  expect([...Object.keys(WAYS), 'prisma', 'knex-stream'].sort()).toEqual(
    folders.filter((name) => name !== 'shared' && !name.endsWith('.ts')),
  );
});

describe.each(testDatabases())('what the application conceals, on $dialect', (db) => {
  const facts = async (data) => {
    const { columns } = await readSource(ormSource(data) ?? knexSource(data), { wantsComments: true });
    const { name, ...rest } = columns.find((column) => column.name.endsWith('born'));
    return rest;
  };

  beforeAll(async () => {
    await db.knex.schema.createTable('holders', (table) => {
      table.integer('id');
      table.string('card');
      table.date('born').comment('The day of birth');
      table.string('kind');
    });
    await db.knex('holders').insert({ id: 1, card: CARD, born: '1990-06-15', kind: 'private' });
    await db.knex.raw('create table payments as select 1 as id, 1 as holder_id');
  });

  for (const [orm, ways] of Object.entries(WAYS)) {
    for (const [way, data] of Object.entries(ways(db))) {
      it(`stays out of the file when, in ${orm}, ${way}`, async () => {
        const [headers, ...rows] = await csv(data(), { strict: true });
        expect(rows).toEqual([expect.arrayContaining(['1990-06-15'])]);
        expect(rows.join()).not.toContain(CARD.slice(0, 8));
        if (way.includes('masks')) expect(rows.join()).toContain(MASKED);
        else expect(headers.join()).not.toContain('card');
        // An untouched column keeps all that the database said of it.
        if (!way.includes('subquery')) expect(await facts(data())).toEqual(await facts(db.knex('holders')));
      });
    }
  }
});
