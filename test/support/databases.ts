import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import knex, { type Knex } from 'knex';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { afterAll, beforeAll, inject } from 'vitest';
import { available } from './outside-tools.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite';

/** Set where the suites run again on one further server, such as `pgbouncer`, and on no other database. */
export const further: { name: string; urls: { postgres?: string; mysql?: string } } | undefined = inject('further');

const SERVERS = further?.urls ?? { postgres: process.env.ROWCAST_TEST_POSTGRES, mysql: process.env.ROWCAST_TEST_MYSQL };
const KNEX_CLIENTS = { postgres: 'pg', mysql: 'mysql2', sqlite: 'better-sqlite3' };
const WANTED = {
  postgres: 'PostgreSQL (set ROWCAST_TEST_POSTGRES to its URL)',
  mysql: 'MySQL or MariaDB (set ROWCAST_TEST_MYSQL to its URL)',
};

/** For `describe.runIf`. */
export const hasDatabase = (dialect: Dialect) =>
  further
    ? SERVERS[dialect] !== undefined
    : dialect === 'sqlite' || available(WANTED[dialect], SERVERS[dialect] !== undefined);

/** The URL of a database on a test server. */
export function serverUrl(dialect: 'postgres' | 'mysql', database?: string) {
  const url = new URL(SERVERS[dialect] ?? `${dialect}://127.0.0.1/missing`);
  if (database) url.pathname = `/${database}`;
  return url.href;
}

export function openKnex(dialect: Dialect, url: string, config: Knex.Config = {}) {
  const connection = dialect === 'sqlite' ? { filename: url } : url;
  const defaults = { useNullAsDefault: dialect === 'sqlite', pool: { min: 0, max: dialect === 'sqlite' ? 1 : 4 } };
  return knex({ client: KNEX_CLIENTS[dialect], connection, ...defaults, ...config });
}

async function administer(dialect: 'postgres' | 'mysql', sql: string) {
  const db = openKnex(dialect, serverUrl(dialect));
  await db.raw(sql).finally(() => db.destroy());
}

/**
 * An empty database of the calling file's own, made before its tests and dropped after them, with all that was opened
 * through it. Call it at the top level or in a `describe`.
 */
export function testDatabase(dialect: Dialect) {
  const name = `rowcast_${randomUUID().slice(0, 13).replace('-', '')}`;
  const folder = dialect === 'sqlite' ? mkdtempSync(join(tmpdir(), 'rowcast-sqlite-')) : '';
  const url = dialect === 'sqlite' ? join(folder, `${name}.db`) : serverUrl(dialect, name);
  const exists = dialect === 'sqlite' || SERVERS[dialect] !== undefined;
  const closers: (() => unknown)[] = [];

  /** Another knex instance, such as `open({ pool: { min: 0, max: 1 } })`. */
  function open(config: Knex.Config = {}) {
    const db = openKnex(dialect, url, config);
    closers.push(() => db.destroy());
    return db;
  }

  /** The driver's own client: a `pg` pool, a `mysql2/promise` pool, or a `better-sqlite3` database. */
  function client(size = 4) {
    if (dialect === 'sqlite') {
      const database = new Sqlite(url);
      closers.push(() => database.close());
      return database;
    }
    const pool =
      dialect === 'postgres'
        ? new pg.Pool({ connectionString: url, max: size }).on('error', () => {})
        : mysql.createPool({ uri: url, connectionLimit: size });
    closers.push(() => pool.end());
    return pool;
  }

  beforeAll(async () => {
    if (dialect === 'sqlite') new Sqlite(url).exec('vacuum').close();
    else if (exists)
      await administer(dialect, `create database ${name}${dialect === 'mysql' ? ' charset utf8mb4' : ''}`);
  });
  afterAll(async () => {
    await Promise.allSettled(closers.map(async (close) => close()));
    if (dialect === 'sqlite') rmSync(folder, { recursive: true, force: true });
    else if (exists) await administer(dialect, `drop database ${name}${dialect === 'postgres' ? ' with (force)' : ''}`);
  });
  return { dialect, name, url, knex: open(), open, client };
}

export type TestDatabase = ReturnType<typeof testDatabase>;

/** One `testDatabase` for each server that can be had: `describe.each(testDatabases())('$dialect', (db) => ...)`. */
export const testDatabases = () => (['postgres', 'mysql', 'sqlite'] as const).filter(hasDatabase).map(testDatabase);

/** A subquery with one column, `n`, that counts from 1 to `count`. */
export function series(dialect: Dialect, count: number) {
  if (dialect === 'postgres') return `(select generate_series(1, ${count}) as n) series`;
  if (dialect === 'sqlite') {
    return `(with recursive c(n) as (select 1 union all select n + 1 from c where n < ${count}) select n from c) series`;
  }
  // MySQL has no sequence engine, and both it and MariaDB stop a recursion at 1,000 rounds.
  const digits = `(${Array.from({ length: 10 }, (_, digit) => `select ${digit} d`).join(' union all ')})`;
  const places = Array.from(String(count - 1), (_, place) => place);
  const sum = places.map((place) => `t${place}.d * ${10 ** place}`).join(' + ');
  const tables = places.map((place) => `${digits} t${place}`).join(', ');
  return `(select 1 + ${sum} as n from ${tables} having n <= ${count} order by n limit ${count}) series`;
}
