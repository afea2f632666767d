import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GetObjectCommand, paginateListObjectsV2, S3Client } from '@aws-sdk/client-s3';
import { TESTS } from '../support/processes.js';

process.env.AWS_EC2_METADATA_DISABLED = 'true';

const SERVER = `
  const server = new (require('s3rver'))({
    address: '127.0.0.1', port: 0, silent: true, directory: process.argv[1], configureBuckets: [{ name: 'exports' }],
  });
  server.run().then(({ port }) => console.log(port));
  process.stdin.resume().on('end', () => process.exit());`;

/** A real S3 server, behind a proxy that notes each request and can refuse or change some. */
export async function startS3() {
  const directory = mkdtempSync(join(tmpdir(), 'rowcast-s3-'));
  // s3rver makes its page tokens with a cipher that OpenSSL 3 has retired.
  const child = spawn(process.execPath, ['--openssl-legacy-provider', '-e', SERVER, directory], { cwd: TESTS });
  const port = Number(String((await once(child.stdout, 'data'))[0]));
  const credentials = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
  const client = new S3Client({
    endpoint: `http://127.0.0.1:${port}`,
    region: 'us-east-1',
    forcePathStyle: true,
    credentials,
  });

  const proxy = createServer((incoming, outgoing) => {
    const line = `${incoming.method} ${incoming.url}`;
    s3.requests.push(line);
    const answer = s3.answer(line);
    if (answer) return void incoming.resume().on('end', () => outgoing.writeHead(answer.status).end(answer.body));
    const path = /list-type=2/.test(line) ? `${incoming.url}&max-keys=${s3.pageSize}` : incoming.url;
    const onward = request({ host: '127.0.0.1', port, path, method: incoming.method, headers: incoming.headers });
    onward.on('response', (response) =>
      response.pipe(outgoing.writeHead(response.statusCode ?? 500, response.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');

  const s3 = {
    options: { endpoint: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`, credentials },
    requests: [] as string[],
    pageSize: 1000,
    answer: (_line: string): { status: number; body: string } | undefined => undefined,
    async keys(prefix: string) {
      const keys: string[] = [];
      for await (const page of paginateListObjectsV2({ client }, { Bucket: 'exports', Prefix: `${prefix}/` })) {
        keys.push(...(page.Contents ?? []).map(({ Key = '' }) => Key.slice(prefix.length + 1)));
      }
      return keys.sort();
    },
    async text(Key: string) {
      return (await client.send(new GetObjectCommand({ Bucket: 'exports', Key }))).Body?.transformToString();
    },
    async stop() {
      client.destroy();
      proxy.close().closeAllConnections();
      child.kill();
      await once(child, 'close');
      rmSync(directory, { recursive: true, force: true });
    },
  };
  return s3;
}
