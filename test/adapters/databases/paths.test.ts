import { Socket } from 'node:net';
import { EventEmitter } from 'node:stream';
import fc from 'fast-check';
import mysql from 'mysql2';
import pg from 'pg';
import QueryStream from 'pg-query-stream';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clientSource } from '../../../adapters/databases/index.js';
import { toSource } from '../../../adapters/index.js';
import { BATCH_BYTES } from '../../../packages/table/index.js';
import { hasDatabase, series, serverUrl, testDatabases } from '../../support/databases.js';
import { readSource } from '../../support/read-source.js';

const { push } = Socket.prototype;

/** A real socket that hands on what it receives in pieces of the given sizes. */
class ChoppedSocket extends Socket {
  sizes = [Infinity];
  override push(chunk: Buffer | null) {
    if (chunk === null) return push.call(this, chunk);
    let more = true;
    for (let at = 0, turn = 0; at < chunk.length; at += this.sizes[turn++ % this.sizes.length]) {
      more = push.call(this, chunk.subarray(at, at + this.sizes[turn % this.sizes.length]));
    }
    return more;
  }
}

const text = fc.oneof(
  fc.string({ unit: 'binary' }).map((value) => value.replaceAll('\0', '')),
  fc.integer({ min: 245, max: 260 }).map((length) => 'x'.repeat(length)),
);
const tables = fc.array(fc.tuple(fc.option(text), fc.option(text)), { minLength: 1, maxLength: 12 });
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });

/** Both clients give back random rows, however the network cuts them. */
async function expectSameRows(clients: object[], socket: ChoppedSocket, placeholder: (index: number) => string) {
  const property = fc.asyncProperty(tables, sizes, async (rows, cuts) => {
    socket.sizes = cuts;
    const sql = rows.map((_, row) => `select ${placeholder(2 * row)}, ${placeholder(2 * row + 1)}`).join(' union all ');
    const results = [];
    for (const client of clients) results.push(await readSource(clientSource({ client, sql, params: rows.flat() })));
    expect(results[0].rows).toEqual(rows);
    expect(results[1]).toEqual(results[0]);
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
}

describe('rows taken off the socket equal rows that the driver parsed', () => {
  it.runIf(hasDatabase('postgres'))('in PostgreSQL', async () => {
    // A socket with a `push` of its own would count as wrapped.
    const socket = Object.assign(new Socket(), { sizes: [Infinity] });
    Socket.prototype.push = function (chunk) {
      return this === socket ? ChoppedSocket.prototype.push.call(this, chunk) : push.call(this, chunk);
    };
    onTestFinished(() => void Reflect.deleteProperty(Socket.prototype, 'push'));
    const fast = new pg.Client({ connectionString: serverUrl('postgres'), stream: () => socket });
    const slow = new pg.Client(serverUrl('postgres'));
    for (const client of [fast, slow]) {
      await client.connect();
      onTestFinished(() => client.end());
    }
    slow.connection.stream.on('data', () => {});
    // The server then sends a notice after each statement, which the cuts leave half read.
    await fast.query('set client_min_messages = log; set log_duration = on').catch(() => {});
    await expectSameRows([fast, slow], socket, (index) => `$${index + 1}::text`);
  });

  it.runIf(hasDatabase('mysql'))('in MySQL', async () => {
    const { hostname, port } = new URL(serverUrl('mysql'));
    const socket = new ChoppedSocket().connect(Number(port || 3306), hostname);
    const fast = mysql.createConnection({ uri: serverUrl('mysql'), stream: socket });
    const slow = mysql.createConnection(serverUrl('mysql'));
    onTestFinished(() => [fast, slow].map((connection) => connection.end()) && undefined);
    // As a tracing library might, show only the command's events.
    const query = slow.query.bind(slow);
    slow.query = (options, callback) => {
      const command = query(options, callback);
      const events = new EventEmitter();
      for (const name of ['fields', 'result', 'error', 'end']) command.on(name, (value) => events.emit(name, value));
      return events;
    };
    await expectSameRows([fast, slow], socket, () => 'cast(? as char)');
  });
});

const readers = testDatabases().flatMap((db) => [
  { db, title: db.dialect as string, query: (sql: string): object => ({ sql }) },
  ...(db.dialect === 'postgres'
    ? [{ db, title: 'the portable path', query: (sql: string) => ({ query: new QueryStream(sql) }) }]
    : []),
]);

describe.each(readers)('batches from $title', ({ db, query }) => {
  const read = (sql: string) => readSource(toSource({ client: db.client(1), ...query(sql) }));
  const repeat = (count: number) => (db.dialect === 'sqlite' ? `printf('%.${count}c', 'x')` : `repeat('x', ${count})`);

  it('hold every row in order', async () => {
    const { rows, lengths } = await read(`select n from ${series(db.dialect, 30_000)}`);
    expect(rows.flat().join()).toBe(Array.from({ length: 30_000 }, (_, index) => index + 1).join());
    expect(lengths.length).toBeGreaterThan(7);
  });

  it('are bounded by bytes', async () => {
    const { rows, lengths } = await read(`select ${repeat(200_000)}, n from ${series(db.dialect, 20)}`);
    expect(rows.map(([long, n]) => `${long?.length} ${n}`)).toEqual(rows.map((_, index) => `200000 ${index + 1}`));
    expect(Math.max(...lengths)).toBeLessThanOrEqual(Math.ceil(BATCH_BYTES / 200_000));
  });

  it('hold a row that is larger than one MySQL packet', async () => {
    const { rows } = await read(`select ${repeat(9e6)} a, ${repeat(9e6)} b, 'end' c`);
    expect(rows[0].map((value) => value?.length)).toEqual([9e6, 9e6, 3]);
  });

  it('hold 1,600 columns', async () => {
    const list = Array.from({ length: 1600 }, (_, index) => `n + ${index} as c${index}`);
    const { rows } = await read(`select ${list} from ${series(db.dialect, 200)}`);
    expect(rows).toHaveLength(200);
    expect(rows[199]).toEqual(list.map((_, index) => `${200 + index}`));
  });

  it('carry the columns of an empty result', async () => {
    expect(await read(`select n, n as n from ${series(db.dialect, 2)} where n < 0`)).toMatchObject({
      names: ['n', 'n'],
      lengths: [0],
    });
  });
});
