// A whole `rowcast dump`, with its snapshot, hash, fsync and manifest, to a folder and to MinIO, beside psql's \copy.
import { ok } from 'node:assert';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { verifyDump } from 'rowcast/dump';
import { benchFile, compare, setting, target } from './harness.mjs';
import { startMinio } from './minio.mjs';
import { expected, serverOrders, TOTAL_COLUMN } from './orders.mjs';
import { ordersSql } from './query-contenders.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

const rows = setting('ROWS', 1_000_000);
const isWhole = rows >= 1_000_000;
const url = await serverOrders('postgres');
const checkRows = hasRowsAndSum(TOTAL_COLUMN, ...(await expected(url, ordersSql(rows))));
const [DUMP, TO_S3, COPY] = ['rowcast dump', 'rowcast dump to S3', 'psql \\copy'];
const copied = benchFile('copied.csv');
const filter = isWhole ? [] : ['--where', `orders=id <= ${rows}`];
const script = new URL('../../dist/packages/cli/main.js', import.meta.url);
const dumpTo = (out) => ['dump', url, '--out', out, '--include', 'orders', '--quiet', ...filter];

const minio = await startMinio('bench');
if (!minio) console.log('The dump to S3 is left out: it needs the MinIO that .ci/run installs.');
const toS3 = minio && {
  name: TO_S3,
  script,
  args: [...dumpTo('s3://bench'), '--s3-endpoint', minio.options.endpoint],
  env: minio.env,
  async check(_output, printed) {
    ok((await verifyDump(printed.trim(), { s3: minio.options })).ok);
    const Key = `${printed.trim().slice('s3://bench/'.length)}/orders.csv`;
    await writeFile(benchFile('stored.csv'), (await minio.client.getObject({ Bucket: 'bench', Key })).Body);
    await checkRows(benchFile('stored.csv'));
  },
};

const results = await compare(
  `PostgreSQL to plain CSV, ${rows.toLocaleString('en')} rows`,
  [
    {
      name: DUMP,
      script,
      args: dumpTo(benchFile('dumps')),
      async check(_output, printed) {
        ok((await verifyDump(printed.trim())).ok);
        await checkRows(join(printed.trim(), 'orders.csv'));
      },
    },
    ...(toS3 ? [toS3] : []),
    {
      name: COPY,
      command: 'psql',
      args: ['-Xq', url, '-c', `\\copy ${isWhole ? 'orders' : `(${ordersSql(rows)})`} to '${copied}' csv header`],
      output: copied,
      check: checkRows,
    },
  ],
  COPY,
);
target('dump, times as long as \\copy', results[DUMP].seconds / results[COPY].seconds, { atMost: 3 });
target('dump, peak MB', results[DUMP].peakMb, { atMost: 150 });
if (toS3) target('dump to S3, peak MB', results[TO_S3].peakMb, { atMost: 150 });
