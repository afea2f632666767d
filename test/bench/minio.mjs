import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { S3 } from '@aws-sdk/client-s3';
import { benchFile } from './harness.mjs';

const PROGRAM = join(process.env.ROWCAST_TEST_PROGRAMS ?? join(homedir(), '.cache/rowcast'), 'minio-server/bin/minio');
const credentials = { accessKeyId: 'dummyuser', secretAccessKey: 'dummysecret' };

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts MinIO on loopback with one bucket, if `.ci/run` has installed it. `env` gives a process its credentials. */
export async function startMinio(Bucket) {
  if (!existsSync(PROGRAM)) return undefined;
  const address = `127.0.0.1:${await freePort()}`;
  const server = spawn(
    PROGRAM,
    ['server', benchFile('minio'), '--address', address, '--certs-dir', benchFile('certs')],
    {
      stdio: 'ignore',
      env: {
        MINIO_ROOT_USER: credentials.accessKeyId,
        MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
        MINIO_UPDATE: 'off',
        MINIO_BROWSER: 'off',
        MINIO_CALLHOME_ENABLE: 'off',
        HOME: homedir(),
      },
    },
  );
  server.unref();
  process.prependListener('exit', () => server.kill('SIGKILL'));
  const options = { endpoint: `http://${address}`, region: 'us-east-1', forcePathStyle: true, credentials };
  const client = new S3(structuredClone(options));
  for (let tries = 1; ; tries++) {
    try {
      await client.createBucket({ Bucket });
      break;
    } catch (error) {
      if (tries === 100) throw error;
      await setTimeout(100);
    }
  }
  const env = { AWS_ACCESS_KEY_ID: credentials.accessKeyId, AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey };
  return { options, client, env };
}
