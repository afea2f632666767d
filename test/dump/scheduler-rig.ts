import { beforeAll, onTestFinished } from 'vitest';
import { scheduleDumps } from '../../packages/dump/index.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { openBank } from './bank.js';
import { closedGate, distant, eventLog, plantRun, startService, writeJobs } from './support.js';

export const DAY = 86_400_000;

/** Call this inside a `describe`. */
export function schedulerRig() {
  const temp = tempFiles();
  const db = testDatabase('postgres');
  const job = (more = {}) => ({
    name: 'nightly',
    database: db.url,
    out: temp('dumps'),
    schedule: distant(),
    lockTimeout: '2s',
    ...more,
  });

  async function startHere(nightly: ReturnType<typeof job>) {
    const log = eventLog();
    const scheduler = await scheduleDumps([nightly], { log: log.log });
    onTestFinished(() => scheduler.stop());
    return { ...log, ...scheduler };
  }

  /** A job that missed a run, and whose next run gets stuck at its fourth table. */
  async function stuckJob() {
    const gate = await closedGate(db);
    const nightly = job({ tables: { branch_d: { where: gate.where } }, keep: { runs: 2 } });
    const earlier = plantRun(nightly.out, 'nightly', Date.now() - 3 * DAY);
    const file = writeJobs(temp('jobs.json'), { jobs: [nightly] });
    return { gate, out: nightly.out, earlier, start: () => startService(['schedule', file]) };
  }

  beforeAll(() => openBank(db));

  return { db, job, startHere, stuckJob, temp };
}
