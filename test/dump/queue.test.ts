import { describe, expect, onTestFinished, test } from 'vitest';
import { scheduleDumps, startDumpWorker, verifyDump } from '../../packages/dump/index.js';
import { freePort } from '../support/start-servers.js';
import { BRANCHES, keepTransferring, TOTAL, totalOf, transfer } from './bank.js';
import { hasServers, queueRig, redis } from './queue-rig.js';
import { closedGate, entriesOf, execute } from './support.js';

describe.runIf(hasServers)('on BullMQ', () => {
  const { db, sqlite, setUp, startHere, gateFirstTwo } = queueRig();

  test('workers share one snapshot, and no credential or SQL goes through Redis', async () => {
    const gate = await closedGate(db);
    const url = new URL(db.url);
    url.password ||= 'hunter2-password';
    const { content, out } = setUp({ ...gateFirstTwo(gate.where), database: url.href });
    const monitor = await redis.monitor();
    onTestFinished(() => monitor.disconnect());
    const commands: string[] = [];
    monitor.on('monitor', (_time, args) => commands.push(args.join(' ')));
    keepTransferring(db);

    const scheduler = await startHere(scheduleDumps, content);
    await gate.reached();
    const worker = await startHere(startDumpWorker, content);
    await gate.reached(2);
    await gate.open();
    const { location = '' } = await scheduler.nth('run.succeeded');
    expect(totalOf(location)).toBe(TOTAL);
    expect((await verifyDump(location)).ok).toBe(true);
    const tables = [scheduler, worker].map(({ all }) => all('table.written').map(({ table }) => table));
    expect(tables.flat().sort()).toEqual(BRANCHES);
    expect(tables.map((list) => list.length > 0)).toEqual([true, true]);
    const sent = commands.filter((command) => command.includes(content.redis.prefix)).join('\n');
    expect(sent).toContain('branch_f.csv');
    for (const secret of [url.password, db.name, out, 'pg_advisory']) expect(sent).not.toContain(secret);
  });

  test("starts again if only the holder's connection dies", async () => {
    const gate = await closedGate(db);
    const database = `${db.url}?application_name=holder`;
    const scheduler = await startHere(scheduleDumps, setUp({ ...gateFirstTwo(gate.where), database }).content);
    await gate.reached();
    await execute(
      db,
      `select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and application_name = 'holder' and state = 'idle in transaction'`,
    );
    await transfer(db.knex);
    await gate.open();
    expect(totalOf((await scheduler.nth('run.succeeded')).location ?? '')).toBe(TOTAL);
    expect(scheduler.all('run.retrying')).toHaveLength(1);
  });

  test("a table's lasting failure fails the run at once", async () => {
    const { content, out, earlier } = setUp({ tables: { branch_b: { where: 'nothing' } } });
    const scheduler = await startHere(scheduleDumps, content);
    expect(await scheduler.nth('run.failed')).toMatchObject({
      code: 'QUERY_FAILED',
      message: expect.stringMatching(/^branch_b: /),
    });
    expect(scheduler.all('run.retrying')).toEqual([]);
    expect(entriesOf(out)).toEqual([earlier]);
  });

  test('a worker with other options for the job leaves its tables to the holder', async () => {
    const gate = await closedGate(db);
    const { content } = setUp({ ...gateFirstTwo(gate.where), retries: 0 });
    const scheduler = await startHere(scheduleDumps, content);
    await gate.reached();
    const worker = await startHere(startDumpWorker, { ...content, jobs: [{ ...content.jobs[0], tables: {} }] });
    expect((await worker.nth('run.warning')).message).toContain('has other options');
    await gate.open();
    expect(totalOf((await scheduler.nth('run.succeeded')).location ?? '')).toBe(TOTAL);
    expect(worker.all('table.started')).toEqual([]);
  });

  test('on another database, one worker takes the whole run', async () => {
    const scheduler = await startHere(scheduleDumps, setUp({ database: sqlite.url }).content);
    expect(totalOf((await scheduler.nth('run.succeeded')).location ?? '')).toBe(TOTAL);
    expect(scheduler.all('table.started')).toEqual([]);
  });

  test('follows a changed job file, with the same times as without Redis', async () => {
    const { content } = setUp({ catchUp: false });
    await (await startHere(scheduleDumps, content)).stop();
    const renamed = { ...content.jobs[0], name: 'spring', schedule: '0 30 2 28 3 * 2094', timeZone: 'Europe/Berlin' };
    const scheduler = await startHere(scheduleDumps, { ...content, jobs: [renamed] });
    expect(scheduler.all('job.scheduled')).toMatchObject([{ next: '2094-03-28T01:00:00.000Z' }]);
    expect(await redis.zrange(`${content.redis.prefix}:runs:repeat`, '0', '-1')).toEqual(['spring']);
  });

  test('says at the start that Redis is out of reach, without its password', async () => {
    const url = `redis://:hunter2@127.0.0.1:${await freePort()}`;
    await expect(startDumpWorker(setUp({}, url).content)).rejects.toMatchObject({
      code: 'CONNECTION_FAILED',
      message: expect.stringMatching(/^Cannot connect to redis:\/\/:\*\*\*@.*ECONNREFUSED/),
    });
  });
});

test('a worker needs Redis', async () => {
  await expect(startDumpWorker([{ name: 'a', database: 'a.db', out: 'dumps' }])).rejects.toThrow('Add redis');
});
