import { EventEmitter } from 'node:events';
import { readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import pg from 'pg';
import QueryStream from 'pg-query-stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { toSource } from '../../../../adapters/index.js';
import { exportBuffer, exportQuery } from '../../../../packages/rowcast/index.js';
import { eventually, failedExport } from '../../../faults/databases.js';
import { hasDatabase, testDatabase } from '../../../support/databases.js';
import { exporters } from '../../../support/exported.js';
import { tempFiles } from '../../../support/files.js';
import { startProxy } from '../../../support/proxy.js';
import { readSource } from '../../../support/read-source.js';

const SQL = `select date '2024-03-10' as day, timestamp '2024-03-10 02:30:00.123456' as at, 9007199254740993 as id,
  1.50::numeric(5,2) as price, 'a' as email`;
const HEADER = ['day', 'at', 'id', 'price', 'email'];
const ROW = ['2024-03-10', '2024-03-10 02:30:00.123456', '9007199254740993', '1.50', 'a'];
const ENDLESS = "select generate_series(1, 2000000000) as n, repeat('x', 1000) as text";

describe.runIf(hasDatabase('postgres'))("PostgreSQL's portable path", () => {
  const db = testDatabase('postgres');
  const file = tempFiles();
  const { csv } = exporters();
  async function connected(config: pg.ClientConfig = {}) {
    const client = new pg.Client({ connectionString: db.url, ...config }).on('error', () => {});
    await client.connect();
    onTestFinished(() => client.end());
    return client;
  }

  /** A stream that cannot pause, like that of a WebSocket driver. */
  function unpausable() {
    const socket = new Socket();
    const facade = Object.assign(new EventEmitter(), { writable: true, socket });
    for (const method of ['connect', 'write', 'end', 'destroy', 'setNoDelay'])
      facade[method] = socket[method].bind(socket);
    for (const event of ['connect', 'data', 'error', 'close']) socket.on(event, (value) => facade.emit(event, value));
    return facade as never;
  }

  it.each(['xlsx', 'xml', 'xls', 'csv'])(
    "gives the socket path's %s file, when the environment asks for it",
    async (format) => {
      const client = await connected();
      const sql = `select *, 1.5::money, interval '1 day', '\\x00'::bytea, nullif(n % 3, 0), 'é' || n from (${SQL}) t, generate_series(1, 300) n`;
      let suspensions = 0;
      client.connection.on('message', ({ name }) => name === 'portalSuspended' && suspensions++);
      onTestFinished(() => void vi.unstubAllEnvs());
      const files: Buffer[] = [];
      for (const value of ['0', '1']) {
        vi.stubEnv('ROWCAST_PG_PORTABLE', value);
        const path = file(`same.${format}`);
        await exportQuery({ client, sql }, path, format === 'csv' ? {} : { properties: { created: new Date(0) } });
        files.push(readFileSync(path));
        expect(suspensions > 0).toBe(value === '1');
      }
      expect(files[1].equals(files[0])).toBe(true);
    },
  );

  it('asks for no more rows than are taken, behind a stream that cannot pause', async () => {
    const client = await connected({ stream: unpausable });
    const batches = toSource({ client, sql: ENDLESS }).batches({ signal: new AbortController().signal });
    for await (const _ of batches) {
      await new Promise((resolve) => setTimeout(resolve, 200));
      expect(client.connection.stream.socket.bytesRead).toBeLessThan(3e6);
      break;
    }
    expect((await client.query('select 1 a')).rows).toEqual([{ a: 1 }]);
  });

  it('leaves alone the chunks of a wrapped socket', async () => {
    const kept: Buffer[][] = [];
    class Recording extends Socket {
      override push(chunk) {
        if (chunk) kept.push([chunk, Buffer.from(chunk)]);
        return super.push(chunk);
      }
    }
    const client = await connected({ stream: () => new Recording() });
    expect(await csv({ client, sql: "select repeat('x', 300), null from generate_series(1, 3)" })).toHaveLength(4);
    expect(kept.filter(([chunk, copy]) => !chunk.equals(copy))).toEqual([]);
  });

  describe('a QueryStream', () => {
    it('is exact with its client, or once submitted, also behind another query', async () => {
      const client = await connected();
      await client.query('set DateStyle = German; begin');
      expect(await csv({ client, query: new QueryStream(`${SQL} where $1`, [true]) })).toEqual([HEADER, ROW]);
      expect(await csv(client.query(new QueryStream(`${SQL} where $1`, [true])))).toEqual([HEADER, ROW]);
      const earlier = client.query('select pg_sleep(0.05)');
      const stream = client.query(new QueryStream(SQL));
      expect(await csv(stream)).toEqual([HEADER, ROW]);
      await earlier;
      await eventually(() => stream.closed).toBe(true);
      expect((await client.query("select name from pg_cursors where name <> ''")).rows).toEqual([]);
    });

    it('is refused if no client has it, or if it was exported before', async () => {
      expect((await failedExport(new QueryStream(SQL), 'csv')).message).toContain('{ client, query');
      const client = await connected();
      const query = client.query(new QueryStream(SQL));
      expect((await failedExport({ client, query }, 'csv')).code).toBe('INVALID_SOURCE');
      await csv(query);
      expect((await failedExport(query, 'csv')).code).toBe('INVALID_SOURCE');
    });
  });

  describe("knex's stream()", () => {
    const pool = { min: 0, max: 1 };

    it('is exact, in a transaction too, and gives its connection back', async () => {
      const knex = db.open({ pool });
      expect(await csv(toSource(knex.raw(SQL).stream()))).toEqual([HEADER, ROW]);
      expect(await csv(toSource(knex.raw(`${SQL} limit 0`).stream()))).toEqual([HEADER]);
      await knex.transaction(async (trx) => {
        const options = { select: ['id', 'day'] };
        expect(await csv(toSource(trx.raw(SQL).stream(), options), options)).toEqual([
          ['id', 'day'],
          [ROW[2], ROW[0]],
        ]);
      });
    });

    it('shows what postProcessResponse gives', async () => {
      const knex = db.open({ pool, postProcessResponse: ({ price, ...row }) => ({ ...row, email: '***' }) });
      expect(await csv(toSource(knex.raw(SQL).stream()))).toEqual([
        ['day', 'at', 'id', 'email'],
        [...ROW.slice(0, 3), '***'],
      ]);
    });

    it.each([
      ['selec 1', 'QUERY_FAILED'],
      ['select 1 / (50 - n) from generate_series(1, 60) n', 'QUERY_FAILED'],
      ['select pg_terminate_backend(pg_backend_pid())', 'CONNECTION_FAILED'],
      [ENDLESS, 'LIMIT_EXCEEDED'],
    ])('frees the pool after %s', async (sql, code) => {
      const knex = db.open({ pool, log: { warn() {} } });
      const stream = knex.raw(sql).stream();
      toSource(stream);
      expect((await failedExport(stream, 'csv', { maxRows: 100 })).code).toBe(code);
      expect((await knex.raw('select 1 a')).rows).toEqual([{ a: 1 }]);
    });
  });

  it.each(['cockroachdb', 'redshift'])(
    "shows the hook of knex's %s dialect the response of a raw query",
    async (client) => {
      const postProcessResponse = (response) =>
        response.rows ? { ...response, rows: response.rows.map(() => ({ pin: '****' })) } : response;
      const query = db.open({ client, version: '22.1.0', postProcessResponse }).raw("select '1234' as pin");
      expect(String(await exportBuffer(query, { format: 'csv', csv: { dialect: 'plain' } }))).toBe('pin\r\n****\r\n');
    },
  );

  it.each(['cockroachdb', 'redshift'])("sends knex's %s dialect nothing but the query", async (client) => {
    const knex = db.open({ client, version: '15.0', pool: { min: 0, max: 1 } });
    await knex.transaction(async (trx) => {
      const { connection } = await trx.client.acquireConnection();
      const spies = [vi.spyOn(connection, 'parse'), vi.spyOn(connection, 'query')];
      const warn = vi.fn();
      expect((await readSource(toSource(trx.raw(SQL)), { wantsComments: true, warn })).rows).toEqual([ROW]);
      expect(spies.flatMap((spy) => spy.mock.calls.map(([message]) => message))).toEqual([{ text: SQL }]);
      expect(warn.mock.calls.map(([code]) => code)).toEqual(['OPTION_IGNORED']);
    });
  });

  describe('cancelling', () => {
    const sleeping = () => db.knex('pg_stat_activity').where({ datname: db.name, wait_event: 'PgSleep' }).pluck('pid');
    async function abortAsleep(client: object) {
      const controller = new AbortController();
      const failure = failedExport({ client, sql: 'select pg_sleep(50)' }, 'csv', { signal: controller.signal });
      await eventually(sleeping).toHaveLength(1);
      controller.abort();
      return failure;
    }

    it('reaches the server of a client whose stream ignores host and port', async () => {
      const decoy = await startProxy(db.url);
      onTestFinished(decoy.close);
      decoy.newcomers = 'late';
      const { hostname, port } = new URL(db.url);
      const stream = () => {
        const socket = new Socket();
        const connect = socket.connect.bind(socket);
        return Object.assign(socket, { connect: () => connect(Number(port || 5432), hostname) });
      };
      await abortAsleep(await connected({ connectionString: decoy.url, stream }));
      await eventually(sleeping).toEqual([]);
      expect(decoy.waiting).toEqual([]);
    });

    it('says so if it cannot be done', async () => {
      const error = await abortAsleep(await connected({ stream: unpausable }));
      expect(error).toMatchObject({ code: 'ABORTED', message: expect.stringContaining('may still be running') });
      await db.knex.raw('select pg_cancel_backend(?)', await sleeping());
    });
  });
});
