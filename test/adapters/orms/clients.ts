import { drizzle as drizzleSqlite } from 'drizzle-orm/better-sqlite3';
import { drizzle as drizzleMysql } from 'drizzle-orm/mysql2';
import { drizzle as drizzlePostgres } from 'drizzle-orm/node-postgres';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';
import { Sequelize } from 'sequelize';
import { DataSource } from 'typeorm';
import { afterAll, beforeAll } from 'vitest';
import type { TestDatabase } from '../../support/databases.js';

/** Each of these gives a value whose `current` is set before the tests, on a pool of one connection. */
function during<T>(open: () => T | Promise<T>, close?: (value: T) => unknown) {
  const holder = { current: undefined as T };
  beforeAll(async () => {
    holder.current = await open();
  });
  afterAll(() => close?.(holder.current));
  return holder;
}

export const withKysely = (db: TestDatabase, settings = {}) =>
  during(() => {
    const client = db.client(1);
    const dialects = {
      postgres: () => new PostgresDialect({ pool: client, ...settings }),
      mysql: () => new MysqlDialect({ pool: client.pool, ...settings }),
      sqlite: () => new SqliteDialect({ database: client }),
    };
    return { client, kysely: new Kysely({ dialect: dialects[db.dialect]() }) };
  });

export const withDrizzle = (db: TestDatabase, schema = {}) =>
  during(() => {
    const drizzle = { postgres: drizzlePostgres, mysql: drizzleMysql, sqlite: drizzleSqlite }[db.dialect];
    return drizzle(db.client(1), { schema, mode: 'planetscale' });
  });

export const withTypeorm = (db: TestDatabase, entities: unknown[]) =>
  during(
    () => {
      const server = { type: db.dialect, url: db.url, poolSize: 1, poolErrorHandler: () => {} };
      const where = db.dialect === 'sqlite' ? { type: 'better-sqlite3', database: db.url } : server;
      return new DataSource({ ...where, entities }).initialize();
    },
    (source) => source.destroy(),
  );

export function openSequelize(db: TestDatabase, options = {}) {
  const define = { timestamps: false, underscored: true };
  const sequelize = new Sequelize(db.url, { logging: false, pool: { max: 1 }, define, ...options });
  afterAll(() => sequelize.close());
  return sequelize;
}
