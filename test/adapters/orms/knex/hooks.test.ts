import { knexSnakeCaseMappers } from 'objection';
import { beforeAll, describe, expect, it } from 'vitest';
import { knexSource } from '../../../../adapters/orms/knex/index.js';
import { series, testDatabases } from '../../../support/databases.js';
import { readSource } from '../../../support/read-source.js';

const BIG = '9007199254740993';

describe.each(testDatabases())("knex's hooks on $dialect", (db) => {
  const people = (knex) => knex('people').orderBy('user_id');
  const read = (hook, build = people) => readSource(knexSource(build(db.open({ postProcessResponse: hook }))));
  const eachRow = (change) => (result) => (Array.isArray(result) ? result.map(change) : result);
  let plain: Awaited<ReturnType<typeof readSource>>;

  beforeAll(async () => {
    await db.knex.schema.createTable('people', (table) => {
      table.bigInteger('user_id');
      table.string('email');
      table.decimal('salary', 10, 2);
      table.date('born_on');
      table.datetime('seen_at', { useTz: false, precision: 6 });
      table.json('profile');
    });
    const row = { salary: 1234.5, born_on: '1990-06-15', seen_at: '2024-03-10 02:30:00.123456' };
    await db.knex('people').insert([
      { ...row, user_id: '9007199254740992', email: 'ada@example.com', profile: '{"ssn": "1"}' },
      { ...row, user_id: BIG, email: 'bo@example.com', profile: '{"pet": "cat"}' },
    ]);
    plain = await readSource(knexSource(people(db.knex)));
  });

  it('renames columns, which keep their types and every digit', async () => {
    const result = await readSource(knexSource(db.open(knexSnakeCaseMappers())('people').orderBy('userId')));
    expect(result.names).toEqual(['userId', 'email', 'salary', 'bornOn', 'seenAt', 'profile']);
    expect(result.columns.map(({ name, ...rest }) => rest)).toEqual(plain.columns.map(({ name, ...rest }) => rest));
    expect(result.rows).toEqual(plain.rows);
  });

  it('follows a column under a wholly new name and place', async () => {
    const result = await read(eachRow((row) => ({ Birthday: row.born_on, Key: row.user_id, Sum: 3 })));
    expect(result.rows[1]).toEqual(['1990-06-15', BIG, '3']);
    expect(result.columns.map((column) => column.type)).toEqual(['date', 'integer', 'mixed']);
  });

  it('shows the hook the values and the context that awaiting the query would', async () => {
    const calls: unknown[] = [];
    const knex = db.open({ postProcessResponse: (rows, context) => calls.push([rows, context]) && rows });
    await people(knex).queryContext({ role: 'guest' });
    const awaited = calls.splice(0).at(-1) as [unknown[], unknown];
    await readSource(knexSource(people(knex).queryContext({ role: 'guest' })));
    expect([calls.flatMap(([rows]) => rows), calls[0][1]]).toEqual(awaited);
  });

  it('removes and masks', async () => {
    const result = await read(eachRow(({ email, ...row }) => ({ ...row, salary: '***', born_on: null })));
    expect(result.names).toEqual(['user_id', 'salary', 'born_on', 'seen_at', 'profile']);
    expect(result.rows[1].slice(0, 4)).toEqual([BIG, '***', null, plain.rows[1][4]]);
    expect(result.types[1].slice(0, 2)).toEqual(['integer', 'text']);
  });

  it.runIf(db.dialect !== 'sqlite')('notices changes made in place', async () => {
    const result = await read(
      eachRow((row) => {
        row.born_on.setMonth(0, 1);
        delete row.profile.ssn;
        return row;
      }),
    );
    expect(result.rows.map((row) => [row[3], row[5]])).toEqual([
      ['1990-01-01', '{}'],
      ['1990-01-01', '{"pet": "cat"}'],
    ]);
  });

  it('drops the rows that an asynchronous hook drops', async () => {
    const result = await read(async (rows) => rows.filter((row) => row.email.startsWith('bo')));
    expect(result.rows).toEqual([plain.rows[1]]);
    const copied = await read((rows) => rows.slice(1).map(({ born_on }) => ({ born_on })));
    expect(copied).toMatchObject({ rows: [['1990-06-15']], types: [['date']] });
  });

  it('masks every column of a repeated name', async () => {
    const mask = eachRow((row) => ({ ...row, email: row.email.slice(0, 2) }));
    const result = await read(mask, (knex) =>
      people(knex).select('email', 'born_on', knex.raw('upper(email) as email')),
    );
    expect(result.rows[0]).toEqual(['ad', '1990-06-15', 'AD']);
  });

  it('masks a raw query, whether the hook expects rows or a whole response', async () => {
    const raw = (knex) => knex.raw('select email from people');
    const hide = () => ({ email: 'hidden' });
    const forResponses = {
      postgres: (result) => (result.rows ? { ...result, rows: result.rows.map(hide) } : result),
      mysql: ([rows, fields]) => [rows.map(hide), fields],
      sqlite: (rows) => rows.map(hide),
    };
    for (const hook of [eachRow(hide), forResponses[db.dialect]]) {
      expect((await read(hook, raw)).rows).toEqual([['hidden'], ['hidden']]);
    }
  });

  it('gives first() its one row, and pluck() its values', async () => {
    const first = await read(
      (row) => ({ initial: row.email[0] }),
      (knex) => people(knex).first(),
    );
    expect(first.rows).toEqual([['a']]);
    const plucked = await read(
      (emails) => emails.map((email) => email[0]),
      (knex) => people(knex).pluck('email'),
    );
    expect(plucked.rows).toEqual([['a'], ['b']]);
  });

  it('gives an empty result the headers that rows would have', async () => {
    const hook = eachRow((row) => ({ Mail: row.email.toUpperCase(), bornOn: row.born_on }));
    const result = await read(hook, (knex) => people(knex).where('email', 'nobody'));
    expect(result).toMatchObject({ names: ['Mail', 'bornOn'], rows: [], columns: [{}, { type: 'date' }] });
  });

  it('takes a key that first shows in a later batch', async () => {
    const hook = eachRow((row) => (Number(row.n) === 5000 ? { ...row, last: true } : row));
    const result = await read(hook, (knex) => knex.select('n').fromRaw(series(db.dialect, 5000)));
    expect(result.rows.at(-1)).toEqual(['5000', 'true']);
  });

  it('fails, and never falls back to the bare rows, if the hook does', async () => {
    const failing = () => {
      throw new Error('no key');
    };
    for (const build of [people, (knex) => knex.raw('select * from people')]) {
      await expect(read(failing, build)).rejects.toMatchObject({
        code: 'CALLBACK_FAILED',
        cause: { message: 'no key' },
      });
      await expect(read(() => 7, build)).rejects.toMatchObject({ code: 'CALLBACK_FAILED' });
    }
  });
});
