import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { verifyDump } from '../../packages/dump/index.js';
import { hasDatabase } from '../support/databases.js';
import { TOTAL, totalOf } from './bank.js';
import { schedulerRig } from './scheduler-rig.js';
import { closedGate, entriesOf, manifestOf, runsIn, startService, until, writeJobs } from './support.js';

describe.runIf(hasDatabase('postgres'))('the scheduler', () => {
  const { db, job, startHere, stuckJob, temp } = schedulerRig();

  test('goes on after a run has failed', async () => {
    const { nth } = await startHere(job({ schedule: '* * * * * *', include: 'missing' }));
    expect(await nth('run.failed', 2)).toMatchObject({ code: 'UNKNOWN_TABLE' });
  });

  test('two schedulers make one run for each time', async () => {
    const nightly = job({ schedule: '* * * * * *', lockTimeout: '15s' });
    const file = writeJobs(temp('jobs.json'), { jobs: [nightly] });
    const pair = [startService(['schedule', file]), startService(['schedule', file])];
    await until(
      () =>
        pair.flatMap(({ all }) => all('run.skipped')).filter(({ message }) => message?.includes('already')).length >= 3,
    );
    await Promise.all(pair.map(({ stop }) => stop()));
    const manifests = runsIn(nightly.out).map((run) => manifestOf(join(nightly.out, run)));
    expect(new Set(manifests.map(({ scheduledFor }) => scheduledFor)).size).toBe(manifests.length);
    for (const [index, { startedAt }] of manifests.slice(1).entries()) {
      expect(startedAt >= manifests[index].finishedAt).toBe(true);
    }
  });

  test('kill -9 loses no earlier run, leaves none that looks whole, and a second scheduler takes over', async () => {
    const { gate, out, earlier, start } = await stuckJob();
    const first = start();
    await gate.reached();
    const second = start();
    await second.nth('job.scheduled');
    await first.stop('SIGKILL');
    expect(runsIn(out)).toEqual([earlier]);
    expect(entriesOf(out)).toContain(`.${first.all('run.started')[0].run}.partial`);

    await gate.open();
    const { run = '' } = await second.nth('run.succeeded');
    expect(entriesOf(out)).toEqual([earlier, run]);
    expect((await verifyDump(join(out, earlier))).ok).toBe(true);
    expect(totalOf(join(out, run))).toBe(TOTAL);
  });

  test('takes up a first run that was killed', async () => {
    const gate = await closedGate(db);
    const nightly = job({ tables: { branch_d: { where: gate.where } } });
    const once = startService(['schedule', writeJobs(temp('jobs.json'), { jobs: [nightly] }), '--once', 'nightly']);
    await gate.reached();
    await once.stop('SIGKILL');
    await gate.open();
    const { run } = await (await startHere(nightly)).nth('run.succeeded');
    expect(entriesOf(nightly.out)).toEqual([run]);
  });

  test('a process that was frozen past its lock publishes nothing', async () => {
    const { gate, out, earlier, start } = await stuckJob();
    const first = start();
    await gate.reached();
    first.child.kill('SIGSTOP');
    await gate.open();
    const { run } = await start().nth('run.succeeded');
    first.child.kill('SIGCONT');
    await first.nth('run.retrying');
    expect(entriesOf(out)).toEqual([earlier, run]);
  });
});
