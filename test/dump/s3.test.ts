import { describe, expect, test } from 'vitest';
import { dumpDatabase, dumpStatus, verifyDump } from '../../packages/dump/index.js';
import { withLock, withStore } from '../../packages/dump/store/index.js';
import { hasDatabase } from '../support/databases.js';
import { MIB, refusal, s3Rig } from './s3-rig.js';

const large = (more = '') => `select n, repeat('x', 1000) as filler ${more} from generate_series(1, 13000) n`;

describe.runIf(hasDatabase('postgres'))('on S3', () => {
  const { db, s3, out, dump, filesOfRun, requests } = s3Rig();

  test('writes the manifest last, and verify and status read the run', async () => {
    const { location, manifest } = await dump({ name: 'nightly' });
    expect(location).toBe(`${out()}/${manifest.run}`);
    expect(await s3.server.keys(s3.prefix)).toEqual(filesOfRun(manifest.run));
    expect(await s3.server.text(`${s3.prefix}/${manifest.run}/a+b %41.csv`)).toBe('id\r\n1\r\n');
    expect(requests(/^PUT .*Z\//).at(-1)).toContain('manifest.json');
    expect((await verifyDump(`${location}/`, { s3: s3.server.options })).ok).toBe(true);
    const jobs = [{ name: 'nightly', database: db.url, out: out(), s3: s3.server.options }];
    expect(await dumpStatus(jobs)).toMatchObject([{ lastSuccess: { run: manifest.run } }]);
  });

  test('sends a large file in parts', async () => {
    const { location, manifest } = await dump({ include: [], queries: { large: large() } });
    expect(requests(/^PUT .*partNumber=/)).toHaveLength(3);
    expect(manifest.files[0].bytes).toBeGreaterThan(12 * MIB);
    expect((await verifyDump(location, { s3: s3.server.options })).ok).toBe(true);
  });

  test.each([
    ['the query fails', large(', 1 / (12900 - n)'), /division by zero/, /never/],
    ['a part is refused', large(), /Could not write s3:.*AccessDenied/, /partNumber=2/],
  ])(
    'aborts the upload if %s, and keeps that error though the abort is refused',
    async (_why, sql, message, refused) => {
      s3.server.answer = (line) => (refused.test(line) ? refusal(403, 'AccessDenied') : undefined);
      await expect(dump({ queries: { large: sql } })).rejects.toThrow(message);
      expect(requests(/^DELETE .*large\.csv.*uploadId=/)).toHaveLength(1);
      expect(await s3.server.keys(s3.prefix)).toEqual([]);
    },
  );

  test('deletes older runs, the manifest first, over several pages of a listing', async () => {
    const [other, first, second] = [await dump({ name: 'other' }), await dump(), await dump()];
    s3.server.pageSize = 1;
    const { manifest, removed } = await dump({ keep: { runs: 2 } });
    expect(removed).toEqual([first.manifest.run]);
    expect(await s3.server.keys(s3.prefix)).toEqual(
      [second.manifest.run, manifest.run, other.manifest.run].flatMap(filesOfRun),
    );
    expect(requests(/^DELETE .*Z\//)[0]).toContain('manifest.json');
    expect(requests(/continuation-token/)).not.toEqual([]);
  });

  test('the lock admits one holder at a time, without conditional writes', async () => {
    await dump();
    const holders: number[] = [];
    let inside = 0;
    const hold = () =>
      withStore(out(), s3.server.options, (store) =>
        withLock(store, { job: 'nightly', timeout: 30_000, signal: undefined }, async () => {
          holders.push(++inside);
          await store.list();
          inside--;
        }),
      );
    await Promise.all([hold(), hold(), hold(), hold()]);
    expect(holders).toEqual([1, 1, 1, 1]);
  });

  test('names a bucket that does not exist', async () => {
    await expect(dumpDatabase(db.knex, 's3://missing/x', { s3: s3.server.options })).rejects.toThrow(
      /s3:\/\/missing\/x.*not exist/,
    );
  });
});
