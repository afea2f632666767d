import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Dialect, testDatabases } from '../../support/databases.js';
import { exporters } from '../../support/exported.js';

const { xlsx } = exporters();
const ROWS = 6;

const whole = (min: bigint, max: bigint) => fc.bigInt({ min, max }).map(String);
const decimal = (digits: number, scale: number) =>
  whole(10n ** BigInt(scale), 10n ** BigInt(digits) - 1n).map((n) => `${n.slice(0, -scale)}.${n.slice(-scale)}`);
const moment = (from: number, to: number) =>
  fc
    .date({ min: new Date('1971-01-01'), max: new Date('2037-01-01'), noInvalidDate: true })
    .map((date) => `'${date.toISOString().replace('T', ' ').slice(from, to)}'`);
const text = fc.array(fc.constantFrom(...'0aé語🚀<'), { minLength: 1, maxLength: 5 }).map((s) => `'${s.join('')}'`);
/** Small numbers, and those whose bytes are digits, are the ones that can be misread. */
const bits = (count: number) =>
  fc.oneof(
    whole(0n, 2n ** BigInt(count) - 1n),
    fc.constantFrom(...[0, 7, 49, 57, 128, 200, 12594, 50056].filter((n) => n < 2 ** count).map(String)),
  );

/** A column's type, its literals, and the type to cast it to, if the database has one. */
type Kind = [type: string, literals: fc.Arbitrary<string>, cast?: string];

const KINDS: Record<Dialect, Kind[]> = {
  postgres: [
    ['bigint', whole(-(2n ** 63n) + 1n, 2n ** 63n - 1n), 'numeric'],
    ['integer', whole(-99999n, 99999n), 'bigint'],
    ['numeric(10,2)', decimal(10, 2), 'numeric'],
    ['numeric(24,12)', decimal(24, 12), 'numeric'],
    ['float8', decimal(9, 4), 'float8'],
    ['money', decimal(8, 2).map((n) => `${n}::money`), 'numeric'],
    ['varchar(9)', text, 'text'],
    ['date', moment(0, 10), 'timestamp'],
    ['timestamp(3)', moment(0, 23), 'timestamp'],
    ['timestamptz', moment(0, 19), 'timestamptz'],
    ['time', moment(11, 19), 'interval'],
  ],
  mysql: [
    ['bigint', whole(-(2n ** 63n), 2n ** 63n - 1n), 'decimal(30)'],
    ['int(7) zerofill', whole(0n, 99999n), 'signed'],
    ['decimal(10,2)', decimal(10, 2), 'decimal(30,10)'],
    ['decimal(24,12)', decimal(24, 12), 'decimal(40,15)'],
    ['double', decimal(9, 4), 'double'],
    ['varchar(9)', text, 'char'],
    ['date', moment(0, 10), 'datetime'],
    ['datetime(3)', moment(0, 23), 'datetime(6)'],
    ['timestamp null', moment(0, 19), 'datetime'],
    ['time', moment(11, 19), 'time'],
    ['year', whole(1901n, 2155n), 'signed'],
    ['varbinary(20)', text, 'binary'],
    ...[1, 6, 8, 16, 31, 64].map((count): Kind => [`bit(${count})`, bits(count), 'unsigned']),
  ],
  sqlite: [
    ['bigint', whole(-(2n ** 63n) + 1n, 2n ** 63n - 1n), 'integer'],
    ['integer', whole(-99999n, 99999n), 'real'],
    ['decimal(10,2)', decimal(10, 2), 'real'],
    ['real', decimal(9, 4), 'real'],
    ['varchar(9)', text, 'text'],
    ['blob', fc.constantFrom("x'00ff'", "x'31'"), 'blob'],
  ],
};

/** Each gives the table's own rows. `each` lists an expression for every column, under the column's name. */
type Each = (expression: (column: string, cast?: string) => string) => string;
const SHAPES: Record<string, (each: Each, table: string) => string> = {
  'union all': (_, t) => `select * from ${t} where id < 3 union all select * from ${t} where id >= 3`,
  union: (_, t) => `select * from ${t} union select * from ${t}`,
  window: (each, t) => `select ${each((c) => `first_value(${c}) over (partition by id)`)} from ${t}`,
  aggregate: (each, t) => `select ${each((c) => `max(${c})`)} from ${t} group by id`,
  coalesce: (each, t) => `select ${each((c) => `coalesce(${c}, ${c})`)} from ${t}`,
  case: (each, t) => `select ${each((c) => `case when id >= 0 then ${c} end`)} from ${t}`,
  'mixed case': (each, t) =>
    `select ${each((c) => `case when id < 3 then ${c} else coalesce(${c}, ${c}) end`)} from ${t}`,
  distinct: (each, t) => `select distinct ${each((c) => `coalesce(${c}, ${c})`)} from ${t}`,
  subquery: (each, t) => `select ${each((c) => `(select ${c} from ${t} u where u.id = o.id)`)} from ${t} o`,
  cast: (each, t) => `select ${each((c, type) => `cast(${c} as ${type})`)} from ${t}`,
};

/** A cell's value, whether its column as a whole became numbers, booleans or text. */
function plain(value: unknown): unknown {
  if (typeof value === 'boolean' || typeof value === 'number') return String(Number(value));
  return typeof value === 'string' && /^\d+\.\d+$/.test(value) ? value.replace(/\.?0+$/, '') : value;
}

describe.each(testDatabases())('query shapes on $dialect', (db) => {
  const kinds = KINDS[db.dialect];
  const each: Each = (expression) =>
    ['id', ...kinds.map(([, , cast], index) => `${expression(`c${index}`, cast)} as c${index}`)].join(', ');

  async function read(sql: string) {
    const { rows, report } = await xlsx(db.knex.raw(sql));
    const doubts = report.warnings.filter(({ code }) => code === 'VALUE_GUESSED' || code === 'NUMBER_ROUNDED');
    return { rows: rows.slice(1).sort(([a], [b]) => Number(a) - Number(b)), doubts };
  }

  it.each([1, 2])('give the cells of the plain select, or a warning, with seed %i', async (seed) => {
    const table = `t${seed}`;
    await db.knex.raw(`create table ${table} (id integer primary key, ${kinds.map(([type], i) => `c${i} ${type}`)})`);
    const row = fc.tuple(...kinds.map(([, literals]) => fc.option(literals, { nil: 'null' })));
    const values = fc.sample(row, { seed, numRuns: ROWS }).map((literals, id) => `(${id}, ${literals})`);
    await db.knex.raw(`insert into ${table} values ${values}`);
    const expected = await read(`select * from ${table}`);
    expect([expected.rows.length, expected.doubts]).toEqual([ROWS, []]);

    const faults: string[] = [];
    for (const [index, [shape, build]] of Object.entries(SHAPES).entries()) {
      const sql = build(each, table);
      await db.knex.raw(`create view ${table}_${index} as ${sql}`);
      const ways = { alone: sql, 'in a view': `select * from ${table}_${index}`, derived: `select * from (${sql}) d` };
      for (const [way, query] of Object.entries(ways)) {
        const { rows, doubts } = await read(query);
        expect(rows).toHaveLength(ROWS);
        for (const [column, [type]] of kinds.entries()) {
          const cells = (all: unknown[][]) => all.map((cells) => JSON.stringify(plain(cells[column + 1])));
          const [got, wanted] = [cells(rows), cells(expected.rows)];
          const reported = doubts.find((doubt) => doubt.column === `c${column}`)?.count ?? 0;
          const wrong = got.filter((cell, at) => cell !== wanted[at]).length;
          if (wrong > reported) faults.push(`${type}, ${shape}, ${way}: ${got} for ${wanted}`);
        }
      }
    }
    expect(faults).toEqual([]);
  });
});
