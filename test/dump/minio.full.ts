import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as sdk from '@aws-sdk/client-s3';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { dumpDatabase, verifyDump } from '../../packages/dump/index.js';
import { type S3Options, withLock, withStore } from '../../packages/dump/store/index.js';
import { upload } from '../../packages/dump/store/upload.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { available } from '../support/outside-tools.js';
import { program } from '../support/programs.js';
import { freePort } from '../support/start-servers.js';
import { entriesOf, execute, until } from './support.js';

const temp = tempFiles();
const minio = program('minio');
const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
const LOCK = { job: 'nightly', timeout: 2000, signal: undefined };

test("a blocked holder of a folder's lock still shows that it is alive", async () => {
  const out = temp('dumps');
  await withStore(out, undefined, (store) =>
    withLock(store, LOCK, () => until(() => block() && entriesOf(out).includes('.rowcast-nightly.lock.alive'))),
  );
  expect(entriesOf(out)).toEqual([]);
});

describe.runIf(available('MinIO', minio !== undefined))('on MinIO', () => {
  const db = testDatabase('sqlite');
  const Bucket = 'exports';
  const credentials = { accessKeyId: 'dummyuser', secretAccessKey: 'dummysecret' };
  let server: ReturnType<typeof spawn>;
  let s3: S3Options;
  let client: sdk.S3;

  beforeAll(async () => {
    const address = `127.0.0.1:${await freePort()}`;
    const env = {
      ...process.env,
      MINIO_ROOT_USER: credentials.accessKeyId,
      MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
      MINIO_UPDATE: 'off',
      MINIO_BROWSER: 'off',
      MINIO_CALLHOME_ENABLE: 'off',
    };
    const flags = ['--address', address, '--certs-dir', temp('certs'), '--quiet'];
    server = spawn(String(minio), ['server', temp('data'), ...flags], { env, stdio: 'ignore' });
    s3 = { endpoint: `http://${address}`, region: 'us-east-1', forcePathStyle: true, credentials };
    client = new sdk.S3(structuredClone(s3));
    await until(() => client.createBucket({ Bucket, ObjectLockEnabledForBucket: true }).catch(() => false));
    const Rule = { DefaultRetention: { Mode: 'GOVERNANCE', Days: 1 } } as const;
    await client.putObjectLockConfiguration({
      Bucket,
      ObjectLockConfiguration: { ObjectLockEnabled: 'Enabled', Rule },
    });
    await execute(db, 'create table orders as select hex(randomblob(3000000)) as filler');
  });
  afterAll(async () => {
    client.destroy();
    server.kill('SIGKILL');
    await once(server, 'exit');
  });

  test('writes parts under Object Lock, and frees only those that its own killed run left', async () => {
    const run = '2024-03-10T02-30-00.012Z';
    await client.putObject({ Bucket, Key: `shop/.${run}.partial`, Body: Buffer.alloc(0) });
    for (const folder of ['shop', 'other'])
      await client.createMultipartUpload({ Bucket, Key: `${folder}/${run}/a.csv` });
    const { location } = await dumpDatabase(db.knex, 's3://exports/shop', { s3: { ...s3, partSize: 5 * 2 ** 20 } });
    expect((await verifyDump(location, { s3 })).ok).toBe(true);
    const { Uploads = [] } = await client.listMultipartUploads({ Bucket });
    expect(Uploads.map(({ Key }) => Key)).toEqual([`other/${run}/a.csv`]);
  });

  // This client adds the checksums that the SDK adds for AWS.
  test.each([0, 1, 1.5, 2, 2.0001])('uploads %d parts whole, from one chunk that is reused', async (parts) => {
    const partSize = 5 * 2 ** 20;
    const content = randomBytes(Math.round(parts * partSize));
    async function* chunks() {
      const chunk = Buffer.alloc(300_001);
      for (let at = 0; at < content.length; at += chunk.length) yield chunk.subarray(0, content.copy(chunk, 0, at));
    }
    const at = { Bucket, Key: `parts/${parts}` };
    await upload(chunks(), { sdk, client, at, partSize, signal: new AbortController().signal });
    expect(content.equals(await (await client.getObject(at)).Body.transformToByteArray())).toBe(true);
  });

  test('a blocked holder of the lock still shows that it is alive', async () => {
    await withStore('s3://exports/blocked', s3, async (store) => {
      const hasPulse = async () => block() && (await store.list()).some((name) => name.endsWith('.alive'));
      await withLock(store, LOCK, async () => expect((await hasPulse()) || (await hasPulse())).toBe(true));
      expect(await store.list()).toEqual([]);
    });
  });
});
