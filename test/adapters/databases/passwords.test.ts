import { writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { connect } from '../../../adapters/databases/index.js';
import { describeValue, hidePasswords, redactUrl } from '../../../packages/core/index.js';
import { dumpDatabase } from '../../../packages/dump/index.js';
import { loadJobs } from '../../../packages/dump/jobs/index.js';
import { hasDatabase, serverUrl } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { startCli } from '../../support/processes.js';

const file = tempFiles();
/** Every password here begins and ends with these. */
const PIECE = /qzx|xzq/i;
const whole = (error: unknown) => inspect(error, { depth: 9 });

const passwords = fc
  .array(fc.constantFrom(...'@:/?#&=%;, "\'\\$[é7', '://', 'pwd=', '%40', 'qzx', 'long'.repeat(80)), { maxLength: 4 })
  .map((middle) => `qzx${middle.join('')}xzq`);
const wrappings = fc.constantFrom(['', ''], ['"', '"'], ["'", "'"], [' ', '\n'], ['<', '>'], ['DATABASE_URL=', '']);
const STARTS = ['postgres://', 'mysql://', 'jdbc:mysql://', 'postgress://', 'postgres:/', 'postgres//', 'mysql:', ''];
const FORMS: ((password: string) => string)[] = [
  ...[...STARTS, 'postgresql+psycopg2://', 'sqlite:postgres://', '/jobs/"postgres:/'].map(
    (start) => (password: string) => `${start}ann:${password}@127.0.0.1/shop`,
  ),
  (password) => `redis://:${password}@127.0.0.1`,
  (password) => encodeURIComponent(`postgres://ann:${password}@127.0.0.1/shop`),
  (password) => `jdbc:postgresql://127.0.0.1/shop?user=ann&password=${encodeURIComponent(password)}&ssl=true`,
  (password) => `jdbc:sqlserver://127.0.0.1:1433;user=ann;password={${password}}`,
  (password) => `host=127.0.0.1 password = '${password}' user=ann`,
  (password) => `Server=127.0.0.1;Uid=ann;Pwd=${password};`,
  (password) => `mysql -uann -p${password} shop`,
  (password) => `file:shop.db?password=${encodeURIComponent(password)}`,
  (password) => JSON.stringify({ host: '127.0.0.1', password }),
];
const urls = fc
  .tuple(fc.constantFrom(...FORMS), passwords, wrappings)
  .map(([form, password, [before, after]]) => before + form(password) + after);

it('hides the password of any form of URL, also where a message escapes it or cuts it short', () => {
  const property = fc.property(urls, (url) => {
    expect(redactUrl(url)).not.toMatch(PIECE);
    expect(hidePasswords(`Not '${url}', nor ${describeValue(url)}.`, url)).not.toMatch(PIECE);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

it('leaves alone a word that happens to be the password', () => {
  const message = 'Give a postgres:// URL for the user "postgres".';
  expect(hidePasswords(message, 'postgres://postgres:postgres@db/shop')).toBe(message);
});

it('shows no password of a text that is taken for a path, or has an unknown scheme', async () => {
  const notForServers = urls.filter((url) => !/^(postgres|mysql):\/\//.test(url));
  const property = fc.asyncProperty(notForServers, async (url) => {
    const error = await connect(url).catch((failure) => failure);
    expect(error.name).toBe('RowcastError');
    expect(whole(error)).not.toMatch(PIECE);
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

describe.each((['postgres', 'mysql'] as const).filter(hasDatabase))('a %s server', (dialect) => {
  const { host, username } = new URL(serverUrl(dialect));
  it.each([
    'HOST/shop;password=qzx-xzq',
    'USER@HOST/shop&password=qzx%20xzq',
    'USER@HOST/shop password=qzx/xzq',
    'ann%3Aqzx.xzq@HOST/shop',
    'USER@HOST/ann:qzx-xzq@shop',
    'USER@HOST/shop?sslmode=require;password=qzx-xzq',
    'USER@HOST/shop?sslmode=verify-ca&sslrootcert=ca.pem?password=qzx-xzq',
    'ann:qzx-xzq',
  ])('does not echo the password in %s', async (rest) => {
    const url = `${dialect}://${rest.replace('HOST', host).replace('USER', username)}`;
    const error = await connect(url).catch((failure) => failure);
    expect(error.name).toBe('RowcastError');
    expect(whole(error)).not.toMatch(PIECE);
  });
});

const QUOTED = '"postgres://ann:qzx xzq@127.0.0.1/shop"';
const PLAIN = `postgres://ann:qzx${'-'.repeat(60)}xzq@127.0.0.1/shop`;

it('shows no password in a dump, or from a job file', async () => {
  const jobs = file('jobs.yaml');
  writeFileSync(jobs, `jobs: [{ name: a, out: b, database:${PLAIN} }]`);
  const calls = [
    () => dumpDatabase(QUOTED, file('dumps')),
    () => dumpDatabase('shop.db', PLAIN),
    () => dumpDatabase('shop.db', 's3://key:qzx/xzq@bucket', { s3: { endpoint: 'http://127.0.0.1:1' } }),
    () => loadJobs(PLAIN),
    () => loadJobs(jobs),
  ];
  for (const call of calls) {
    const error = await call().catch((failure) => failure);
    expect(error.name).toBe('RowcastError');
    expect(whole(error)).not.toMatch(PIECE);
  }
});

it.each([
  [[PLAIN]],
  [['export', `--url=${PLAIN}`, '-o', 'a.csv']],
  [['export', '-pqzx', '-o', 'a.csv']],
  [['export', '--format', PLAIN]],
  [['export', '--file', PLAIN, '-o', 'a.csv']],
  [['export', '--sql', 'select 1', '-o', '-', '--format', 'csv']],
  [['inspect', PLAIN]],
  [['status', PLAIN]],
])('shows no password on the command line: %j', async (args) => {
  const { code, stdout, stderr } = await startCli(args, { env: { DATABASE_URL: QUOTED } }).ended;
  expect(code).not.toBe(0);
  expect(stderr).toContain('***');
  expect(stdout + stderr).not.toMatch(PIECE);
});
