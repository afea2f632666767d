import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { scheduleDumps, startDumpWorker, verifyDump } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { startProxy } from '../support/proxy.js';
import { freePort } from '../support/start-servers.js';
import { BRANCHES, balanceOf, keepTransferring, openBank, TOTAL, totalOf, transfer } from './bank.js';
import { startS3 } from './s3-server.js';
import {
  closedGate,
  distant,
  entriesOf,
  eventLog,
  execute,
  manifestOf,
  plantRun,
  runsIn,
  startService,
  until,
  writeJobs,
} from './support.js';

const temp = tempFiles();
const REDIS_URL = process.env.ROWCAST_TEST_REDIS || 'redis://127.0.0.1:6379';
const PREFIX = `rowcast-test-${randomUUID()}`;
const redis = new Redis(REDIS_URL, { lazyConnect: true, retryStrategy: () => null }).on('error', () => {});
const answers = await redis.connect().then(
  () => true,
  () => false,
);

async function forget(prefix: string) {
  const keys = await redis.keys(`${prefix}*`);
  if (keys.length > 0) await redis.del(keys);
}

afterAll(async () => {
  if (answers) await forget(PREFIX).finally(() => redis.disconnect());
});

const hasServers = available('Redis (set ROWCAST_TEST_REDIS to its URL)', answers) && hasDatabase('postgres');

describe.runIf(hasServers)('on BullMQ', () => {
  const db = testDatabase('postgres');
  const sqlite = testDatabase('sqlite');

  /** Unless it is given a schedule, the job runs once, to catch up. */
  function setUp(more = {}, url = REDIS_URL) {
    const out = temp('dumps');
    const earlier = plantRun(out, 'nightly', Date.now() - 3 * 86_400_000);
    const job = {
      name: 'nightly',
      database: db.url,
      out,
      schedule: distant(),
      lockTimeout: '3s',
      retryDelay: 10,
      ...more,
    };
    const content = { redis: { url, prefix: `${PREFIX}-${randomUUID()}` }, jobs: [job] };
    const file = writeJobs(temp('jobs.json'), content);
    const spawn = (command: string) => startService([command, file, '--concurrency', '1']);
    return { out, earlier, content, spawn };
  }

  async function startHere(start: typeof scheduleDumps, content: ReturnType<typeof setUp>['content']) {
    const log = eventLog();
    const service = await start(content, { log: log.log, concurrency: 1 });
    onTestFinished(() => service.stop());
    return { ...log, ...service };
  }

  const gateFirstTwo = (where: string) => ({ tables: { branch_a: { where }, branch_b: { where } } });

  beforeAll(() => Promise.all([openBank(db), openBank(sqlite)]));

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

  test('each time fires once, however many schedulers run', async () => {
    const { content, out } = setUp({ schedule: '* * * * * *', catchUp: false, include: 'branch_a' });
    const all = await Promise.all([1, 2, 3].map(() => startHere(scheduleDumps, content)));
    await until(() => runsIn(out).length > 3);
    await Promise.all(all.map(({ stop }) => stop()));
    const times = runsIn(out).map((run) => manifestOf(join(out, run)).scheduledFor);
    expect(new Set(times).size).toBe(times.length);
    expect(all.flatMap((scheduler) => scheduler.all('queue.error'))).toEqual([]);
  });

  test.each(['SIGKILL', 'SIGTERM'] as const)(
    "after %s, a worker's table goes to another, in the same run",
    async (signal) => {
      const gate = await closedGate(db);
      const { content, out, earlier, spawn } = setUp(gateFirstTwo(gate.where));
      const scheduler = await startHere(scheduleDumps, content);
      await gate.reached();
      const worker = spawn('worker');
      await gate.reached(2);
      expect((await worker.stop(signal)).code).toBe(signal === 'SIGTERM' ? 0 : null);
      expect(runsIn(out)).toEqual([earlier]);
      await transfer(db.knex);
      await gate.open();
      const { location = '' } = await scheduler.nth('run.succeeded');
      expect(scheduler.all('run.started')).toHaveLength(1);
      expect(totalOf(location)).toBe(TOTAL);
      expect(entriesOf(location)).toHaveLength(BRANCHES.length + 1);
    },
  );

  test.each(['SIGKILL', 'SIGTERM'] as const)(
    "after %s of the snapshot's holder, the run starts again",
    async (signal) => {
      const gate = await closedGate(db);
      const { content, out, earlier, spawn } = setUp({ tables: { branch_c: { where: gate.where } }, concurrency: 1 });
      const holder = spawn('schedule');
      await gate.reached();
      const worker = await startHere(startDumpWorker, content);
      await transfer(db.knex);
      await holder.stop(signal);
      expect(runsIn(out)).toEqual([earlier]);
      await gate.open();
      const { run, location = '' } = await worker.nth('run.succeeded');
      expect(run).not.toBe(holder.all('run.started')[0].run);
      expect(entriesOf(out)).toEqual([earlier, run]);
      expect(totalOf(location)).toBe(TOTAL);
      expect(balanceOf(location, 'branch_a')).toBe(Number((await db.knex('branch_a').sum('balance'))[0].sum));
    },
  );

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

  test('workers write to S3', async () => {
    const server = await startS3();
    onTestFinished(() => server.stop());
    const { content } = setUp({
      out: 's3://exports/queue',
      s3: server.options,
      schedule: '* * * * * *',
      lockTimeout: '15s',
    });
    const both = [await startHere(startDumpWorker, content), await startHere(scheduleDumps, content)];
    const { location = '' } = await until(() => both.flatMap(({ all }) => all('run.succeeded'))[0]);
    await Promise.all(both.map(({ stop }) => stop()));
    const { ok, manifest } = await verifyDump(location, { s3: server.options });
    expect([ok, manifest.files.length]).toEqual([true, BRANCHES.length]);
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

  test('puts the schedule back when Redis has lost it', async () => {
    const { content } = setUp({ catchUp: false });
    const scheduler = await startHere(scheduleDumps, content);
    await forget(content.redis.prefix);
    await scheduler.nth('job.scheduled', 2);
    expect(await redis.zcard(`${content.redis.prefix}:runs:delayed`)).toBe(1);
  });

  test('rides out an outage of Redis, and stops during one', async () => {
    const proxy = await startProxy(REDIS_URL);
    onTestFinished(async () => void (await proxy.close()));
    const gate = await closedGate(db);
    const scheduler = setUp(gateFirstTwo(gate.where), proxy.url).spawn('schedule');
    await gate.reached();
    proxy.cut();
    await gate.open();
    expect(totalOf((await scheduler.nth('run.succeeded')).location ?? '')).toBe(TOTAL);
    await proxy.close();
    await scheduler.nth('queue.error');
    expect(await scheduler.stop()).toMatchObject({ code: 0, stderr: '' });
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
