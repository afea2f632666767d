import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import type { scheduleDumps } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { openBank } from './bank.js';
import { distant, eventLog, plantRun, startService, writeJobs } from './support.js';

export const REDIS_URL = process.env.ROWCAST_TEST_REDIS || 'redis://127.0.0.1:6379';
export const PREFIX = `rowcast-test-${randomUUID()}`;
export const redis = new Redis(REDIS_URL, { lazyConnect: true, retryStrategy: () => null }).on('error', () => {});
export const answers = await redis.connect().then(
  () => true,
  () => false,
);

export async function forget(prefix: string) {
  const keys = await redis.keys(`${prefix}*`);
  if (keys.length > 0) await redis.del(keys);
}

export const hasServers = available('Redis (set ROWCAST_TEST_REDIS to its URL)', answers) && hasDatabase('postgres');

/** Call this inside a `describe`. */
export function queueRig() {
  const temp = tempFiles();
  beforeAll(() => (redis.status === 'ready' ? undefined : redis.connect()));
  afterAll(async () => {
    await forget(PREFIX);
    await Promise.all([once(redis, 'end'), redis.quit()]);
  });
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

  return { db, sqlite, setUp, startHere, gateFirstTwo, temp };
}
