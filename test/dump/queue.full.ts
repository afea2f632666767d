import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scheduleDumps, startDumpWorker, verifyDump } from '../../packages/dump/index.js';
import { startProxy } from '../support/proxy.js';
import { BRANCHES, balanceOf, TOTAL, totalOf, transfer } from './bank.js';
import { forget, hasServers, queueRig, REDIS_URL, redis } from './queue-rig.js';
import { startS3 } from './s3-server.js';
import { closedGate, entriesOf, manifestOf, runsIn, until } from './support.js';

describe.runIf(hasServers)('on BullMQ', () => {
  const { db, sqlite, setUp, startHere, gateFirstTwo } = queueRig();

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

  test('a worker that lacks the job leaves its run to one that has it', async () => {
    const { content } = setUp({ database: sqlite.url, schedule: '* * * * * *' });
    await (await startHere(scheduleDumps, content)).stop();
    const old = await startHere(startDumpWorker, { ...content, jobs: [{ ...content.jobs[0], name: 'old' }] });
    expect((await old.nth('queue.error')).message).toContain('leaves the run to other workers');
    await (await startHere(startDumpWorker, content)).nth('run.succeeded');
    expect(old.all('run.failed')).toEqual([]);
  });
});
