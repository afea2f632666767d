import { connect } from 'node:net';
import * as mariadb from 'mariadb';
import * as mariadbCallbacks from 'mariadb/callback';
import oldMysql from 'mysql';
import callbacks from 'mysql2';
import mysql from 'mysql2/promise';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasDatabase, testDatabase } from '../../../support/databases.js';
import { exporters } from '../../../support/exported.js';
import { withTypeorm } from '../../orms/clients.js';

const { xlsx, cells } = exporters();

describe.runIf(hasDatabase('mysql'))("MySQL's drivers", () => {
  const db = testDatabase('mysql');
  const { hostname: host, port, username: user, password } = new URL(db.url);
  const login = { host, port: Number(port), user, password, database: db.name, connectionLimit: 1 };
  const typeorm = withTypeorm(db, []);
  const sql = 'select 1 as a';
  function closed<Client extends { end(): unknown }>(client: Client) {
    onTestFinished(async () => void (await client.end()));
    return client;
  }

  it('refuses the mariadb package by name, and takes no slot of its pools', async () => {
    const [pool, cluster] = [closed(mariadb.createPool(login)), closed(mariadb.createPoolCluster())];
    cluster.add('one', login);
    const connection = closed(await mariadb.createConnection(login));
    for (const client of [pool, connection, cluster.of('one'), cluster, closed(mariadbCallbacks.createPool(login))]) {
      const message = expect.stringMatching(/mariadb package.*mysql2/);
      await expect(cells({ client, sql })).rejects.toMatchObject({ code: 'UNSUPPORTED_DRIVER', message });
    }
    expect(await cluster.of('one').query(sql)).toHaveLength(1);
    expect(pool.activeConnections()).toBe(0);
  });

  it("warns that the types of a driver's stream came from the values", async () => {
    const streams = [
      () => closed(callbacks.createConnection(db.url)).query(sql).stream(),
      async () => closed(await mariadb.createConnection(login)).queryStream(sql),
      () => db.knex.raw(sql).stream(),
      () => typeorm.current.createQueryBuilder().select('1', 'a').fromDummy().stream(),
    ];
    for (const open of streams) {
      const { rows, report } = await xlsx(await open());
      expect(rows).toHaveLength(2);
      const message = expect.stringContaining('types came from the values');
      expect(report.warnings, String(open)).toMatchObject([{ code: 'VALUE_GUESSED', message }]);
    }
  });

  it('names the way to go for a bare pool, and for a stream of the mysql package', async () => {
    await expect(cells(db.client())).rejects.toThrow('Give { client, sql }');
    const stream = closed(oldMysql.createConnection(login)).query(sql).stream();
    await expect(cells(stream)).rejects.toThrow(/mysql package.*through knex/);
  });

  it('reports a typeCast that picks columns by name, and keeps the pool usable under strict', async () => {
    const typeCast = (field, next) => (field.name === 'a' ? field.string() && '***' : next());
    const client = closed(mysql.createPool({ ...login, typeCast }));
    await expect(cells({ client, sql }, { strict: true })).rejects.toMatchObject({ code: 'DATA_LOSS' });
    expect((await xlsx({ client, sql })).report.warnings).toMatchObject([{ code: 'HOOK_SKIPPED' }]);
  });

  it("cancels through the client's stream factory, and only a query that runs", async () => {
    let sockets = 0;
    const stream = () => {
      sockets++;
      return connect(login.port, host);
    };
    const client = closed(await mysql.createConnection({ user, password, socketPath: '/nowhere', stream }));
    await expect(cells({ client, sql: 'selec' })).rejects.toMatchObject({ code: 'QUERY_FAILED' });
    expect(sockets).toBe(1);
    const controller = new AbortController();
    const failure = cells({ client, sql: 'select sleep(102)' }, { signal: controller.signal }).catch((error) => error);
    const find = "select 1 from information_schema.processlist where id = ? and info = 'select sleep(102)'";
    await expect.poll(async () => (await db.knex.raw(find, [client.threadId]))[0], { timeout: 15_000 }).toHaveLength(1);
    controller.abort();
    expect(await failure).toMatchObject({ code: 'ABORTED' });
    expect(await cells({ client, sql })).toEqual([['a'], [1]]);
    expect(sockets).toBeGreaterThan(1);
  });

  it('counts the blank lines before a statement in the line of a syntax error', async () => {
    await expect(cells(db.knex.raw('\n\r\n  select 1,\n  from t'))).rejects.toThrow(/near 'from t' at line 4$/);
  });
});
