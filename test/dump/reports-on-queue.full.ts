import { randomUUID } from 'node:crypto';
import ExcelJS from 'exceljs';
import { Redis } from 'ioredis';
import officeCrypto from 'officecrypto-tool';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { scheduleDumps, verifyDump } from '../../packages/dump/index.js';
import { hasDatabase, testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { startSmtp } from './smtp-server.js';
import { distant, eventLog, manifestOf, plantRun, textOf } from './support.js';

const temp = tempFiles();
const url = process.env.ROWCAST_TEST_REDIS || 'redis://127.0.0.1:6379';
const PREFIX = `rowcast-test-${randomUUID()}`;
const redis = new Redis(url, { lazyConnect: true, retryStrategy: () => null }).on('error', () => {});
const answers = await redis.connect().then(
  () => true,
  () => false,
);

afterAll(async () => {
  const keys = answers ? await redis.keys(`${PREFIX}*`) : [];
  if (keys.length > 0) await redis.del(keys);
  redis.disconnect();
});

describe.runIf(available('Redis (set ROWCAST_TEST_REDIS to its URL)', answers) && hasDatabase('postgres'))(
  'a report on BullMQ',
  () => {
    const db = testDatabase('postgres');

    async function catchUp(more: object) {
      const [smtp, out, events] = [await startSmtp(), temp('runs'), eventLog()];
      plantRun(out, 'sales', Date.now() - 86_400_000);
      const job = {
        name: 'sales',
        database: db.url,
        out,
        schedule: distant(),
        period: 'day',
        fileName: 'sales-{period}',
        latest: true,
        queries: { q: { sql: 'select :periodStart::date::text as day', minRows: 1 } },
        email: { smtp: smtp.url, from: 'reports@example.com', to: 'ann@example.com' },
        ...more,
      } as const;
      const scheduler = await scheduleDumps(
        { redis: { url, prefix: `${PREFIX}-${randomUUID()}` }, jobs: [job] },
        { log: events.log },
      );
      onTestFinished(scheduler.stop);
      const { location, run } = await events.nth('run.succeeded');
      expect(JSON.parse(textOf(out, 'sales-latest.json')).run).toBe(run);
      expect((await verifyDump(location)).ok).toBe(true);
      return { events, day: manifestOf(location).period.name, attachment: smtp.mails[0].attachments[0] };
    }

    test("a worker writes the run's period with the job's options", async () => {
      const { events, day, attachment } = await catchUp({
        format: 'xlsx',
        options: { password: 'sesame', title: 'Of {period}' },
      });
      const book = await new ExcelJS.Workbook().xlsx.load(
        await officeCrypto.decrypt(attachment.content, { password: 'sesame' }),
      );
      expect(book.worksheets[0].getColumn(1).values.slice(1)).toEqual([`Of ${day}`, 'day', day]);
      expect([attachment.filename, events.all('table.written').length]).toEqual([`sales-${day}.xlsx`, 1]);
    });

    test("the snapshot's holder writes an archive", async () => {
      const { day, attachment } = await catchUp({ archive: 'zip' });
      expect(attachment.filename).toBe(`sales-${day}.zip`);
    });
  },
);
