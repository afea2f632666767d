import { getEventListeners } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Writable } from 'node:stream';
import { expect } from 'vitest';
import { type ExportOptions, exportQuery, RowcastError } from '../../packages/rowcast/index.js';
import { type Dialect, series, type TestDatabase, testDatabases } from '../support/databases.js';
import { tempFiles } from '../support/files.js';

export const FORMATS = ['xlsx', 'xml', 'csv', 'xls'] as const;

/** Far less than the queries would take if nothing stopped them, with room for a loaded machine. */
const PROMPT_MS = 15_000;
export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: PROMPT_MS, interval: 10 });

const SQL = {
  postgres: {
    endless: "select generate_series(1, 2000000000) as n, repeat('x', 200) as text",
    asleep: 'select pg_sleep(50)',
    failsLate: 'select n, 1 / (50001 - n) from generate_series(1, 60000) n',
    settings: 'select pg_backend_pid() as id, array_agg(setting order by name) from pg_settings',
    running:
      "select pid as id, query as sql from pg_stat_activity where datname = ? and state <> 'idle' and pid <> pg_backend_pid()",
    kill: 'select pg_terminate_backend(?)',
  },
  mysql: {
    endless: `select a.n, repeat('x', 200) as text from ${['a', 'b', 'c'].map((name) => `(select * from ${series('mysql', 1000)}) ${name}`)}`,
    asleep: 'select sleep(50)',
    failsLate: `select n, 9223372036854725807 + n from ${series('mysql', 60_000)}`,
    settings: 'select connection_id() as id, @@net_write_timeout, @@character_set_results, @@autocommit',
    running:
      "select id, info as `sql` from information_schema.processlist where db = ? and command = 'Query' and id <> connection_id()",
    kill: 'kill connection ?',
  },
  sqlite: {
    endless: `select n, printf('%.200c', 'x') as text from ${series('sqlite', 2e9)}`,
    asleep: '',
    failsLate: `select n, abs(-9223372036854725807 - n) from ${series('sqlite', 60_000)}`,
    // A write fails while a cursor is open.
    settings: 'pragma user_version = 0',
    running: '',
    kill: '',
  },
};

const rowsOf = (dialect: Dialect, response) => (dialect === 'mysql' ? response[0] : (response.rows ?? []));

/** A pool of one connection, so that a leak stops the next query. */
function subject(db: TestDatabase, title: string, sharesSocket = false) {
  const { dialect } = db;
  const sql = SQL[dialect];
  const open = (config = {}) => {
    // Where someone else listens on the socket, the rows take the portable path.
    const afterCreate = (client, done) => done(void (sharesSocket && client.connection.stream.on('data', () => {})));
    return db.open({ pool: { min: 0, max: 1, afterCreate }, log: { warn() {} }, ...config });
  };
  const running = async (): Promise<{ id: number; sql: string }[]> =>
    sql.running ? rowsOf(dialect, await db.knex.raw(sql.running, [db.name])) : [];

  /** The connection's identity, settings and listeners. It needs the pool's one connection. */
  async function state(knex) {
    const settings = rowsOf(dialect, await knex.raw(sql.settings));
    const client = await knex.client.acquireConnection();
    const emitters = [client, client.connection, client.stream, client.connection?.stream].filter(
      (one) => one?.eventNames,
    );
    const listeners = emitters.map((one) =>
      one
        .eventNames()
        .map((name) => `${String(name)} ${one.listenerCount(name)}`)
        .sort(),
    );
    await knex.client.releaseConnection(client);
    return { id: settings[0]?.id, settings, listeners };
  }

  /** Waits until the server is at the statement, and gives its connection's id. */
  async function serverRuns(statement: string) {
    let id = 0;
    await eventually(async () => {
      const found = (await running()).find((query) =>
        dialect === 'postgres' ? /format_type/.test(query.sql) || query.sql === statement : query.sql === statement,
      );
      id = found?.id ?? 0;
      return id;
    }).toBeTruthy();
    return id;
  }
  return { title, dialect, db, sql, knex: open(), open, running, serverRuns, state };
}

export type Subject = ReturnType<typeof subject>;

export const subjects = () =>
  testDatabases().flatMap((db) =>
    db.dialect === 'postgres'
      ? [subject(db, 'postgres'), subject(db, 'postgres on the portable path', true)]
      : [subject(db, db.dialect)],
  );

const file = tempFiles();

/** Runs an export that must fail promptly, and leave the old file, no other file and no listener. Gives its error. */
export async function failedExport(data, format: string, options: ExportOptions = {}) {
  const path = file(`old.${format}`);
  writeFileSync(path, 'the old file');
  const { signal = new AbortController().signal } = options;
  const started = performance.now();
  const error = await exportQuery(data, path, { tempDir: dirname(path), ...options, signal }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(RowcastError);
  expect(performance.now() - started).toBeLessThan(PROMPT_MS);
  expect(readFileSync(path, 'utf8')).toBe('the old file');
  expect(readdirSync(dirname(path))).toEqual([basename(path)]);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
  return error as RowcastError;
}

/** A consumer that takes nothing until `resume`, and counts the lines that it gets. */
export class StalledConsumer extends Writable {
  lines = 0;
  stalled = false;
  #resume: (() => void) | undefined;
  #resumed = false;

  override _write(chunk: Buffer, _encoding: string, done: () => void) {
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) this.lines++;
    this.stalled = !this.#resumed;
    if (this.stalled) this.#resume = done;
    else done();
  }

  resume() {
    this.#resumed = true;
    this.#resume?.();
  }
}
