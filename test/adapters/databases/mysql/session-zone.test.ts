import mysql from 'mysql2/promise';
import { expect, it, onTestFinished } from 'vitest';
import { clientSource } from '../../../../adapters/databases/index.js';
import { series } from '../../../support/databases.js';
import { canStartMariadb, startMariadb } from '../../../support/own-mariadb.js';
import { readSource } from '../../../support/read-source.js';

it.runIf(canStartMariadb())("gives each TIMESTAMP its offset in the server's own zone", async () => {
  // The clocks change by half an hour here, and the rules have changed several times.
  const server = await startMariadb([], { TZ: 'Australia/Lord_Howe' });
  onTestFinished(server.stop);
  const client = await mysql.createConnection(server.url);
  const springForward = Date.parse('2024-10-05T15:30:00Z') / 1000;
  const fallBack = Date.parse('2024-04-06T15:00:00Z') / 1000;
  const edges = [springForward - 1, springForward, fallBack - 1, fallBack + 1800];
  await client.query('create table t (at timestamp, epoch bigint)');
  await client.query(`insert into t (epoch) select n * 2147000 from ${series('mysql', 1000)}`);
  await client.query('insert into t (epoch) values ?', [edges.map((epoch) => [epoch])]);
  await client.query('update t set at = from_unixtime(epoch)');

  await client.query("set sql_mode = 'ANSI,ONLY_FULL_GROUP_BY,NO_BACKSLASH_ESCAPES'");
  const sql = 'select at, epoch, @@time_zone from t';
  const { rows } = await readSource(clientSource({ client, sql }), { timeZone: 'UTC' });
  await client.end();
  expect(rows.map(([at]) => Date.parse(at ?? '') / 1000)).toEqual(rows.map(([, epoch]) => Number(epoch)));
  expect(rows.slice(-4).map(([at, , zone]) => `${at} ${zone}`)).toEqual([
    '2024-10-06 01:59:59+10:30 SYSTEM',
    '2024-10-06 02:30:00+11 SYSTEM',
    '2024-04-07 01:59:59+11 SYSTEM',
    '2024-04-07 02:00:00+10:30 SYSTEM',
  ]);
});
