import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hasDatabase } from '../support/databases.js';
import { DAY, schedulerRig } from './scheduler-rig.js';
import { entriesOf, manifestOf, plantRun, runsIn } from './support.js';

describe.runIf(hasDatabase('postgres'))('the scheduler', () => {
  const { job, startHere, stuckJob } = schedulerRig();

  test('catches up once on the runs that it missed', async () => {
    const nightly = job();
    plantRun(nightly.out, 'nightly', Date.now() - 3 * DAY);
    const { nth, all } = await startHere(nightly);
    expect(Date.parse((await nth('job.scheduled', 2)).next ?? '')).toBeGreaterThan(Date.now());
    expect(all('run.succeeded')).toHaveLength(1);
  });

  test.each([
    ['nothing was missed', {}, 60_000],
    ['catchUp is off', { catchUp: false }, 3 * DAY],
    ['the job has never run', {}, undefined],
  ])('waits for the next time if %s', async (_why, more, age) => {
    const nightly = job(more);
    if (age) plantRun(nightly.out, 'nightly', Date.now() - age);
    const { nth } = await startHere(nightly);
    expect(Date.parse((await nth('job.scheduled')).next ?? '')).toBeGreaterThan(Date.now());
  });

  test.each([
    ['skipped', '2027-03-28T01:00:00.000Z', '2027-03-29T00:30:00.000Z'],
    ['repeated', '2027-10-31T00:30:00.000Z', '2027-11-01T01:30:00.000Z'],
  ])('runs once on the night that its hour is %s', async (_how, due, next) => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(due) - 300, shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    const nightly = job({ schedule: '30 2 * * *', timeZone: 'Europe/Berlin' });
    const { nth } = await startHere(nightly);
    expect((await nth('job.scheduled', 2)).next).toBe(next);
    expect(runsIn(nightly.out).map((run) => manifestOf(join(nightly.out, run)).scheduledFor)).toEqual([due]);
  });

  test('SIGTERM cancels the run, cleans up and exits with 0', async () => {
    const { gate, out, earlier, start } = await stuckJob();
    const scheduler = start();
    await gate.reached();
    expect(await scheduler.stop()).toMatchObject({ code: 0, stderr: '' });
    expect(scheduler.events.slice(-2).map(({ event }) => event)).toEqual(['run.stopped', 'scheduler.stopped']);
    expect(entriesOf(out)).toEqual([earlier]);
    expect(await gate.waiters()).toEqual([]);
  });
});
