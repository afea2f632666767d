import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { dumpDatabase, restoreDump } from '../../../packages/dump/index.js';
import { hasDatabase, type TestDatabase, testDatabase } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { ROOT } from '../../support/processes.js';

const temp = tempFiles();

function load({ dialect, url, name }: TestDatabase, file: string) {
  const sql = gunzipSync(readFileSync(join(ROOT, `../shared/data/databases/${file}.sql.gz`)));
  const { hostname, port, username, password } = new URL(url);
  const login = ['-h', hostname, '-P', port || '3306', '-u', username, `--password=${password}`, name];
  // The scripts name their database, and Latin-1 keeps the bytes of their blobs.
  const renamed = () =>
    Buffer.from(
      sql
        .toString('latin1')
        .replace(/^(?:DROP|CREATE) (?:SCHEMA|DATABASE).*$/gim, '')
        .replace(/\bsakila\b(?=[.;`])/g, name),
      'latin1',
    );
  const { status, stderr } =
    dialect === 'postgres'
      ? spawnSync('psql', ['-q', '-v', 'ON_ERROR_STOP=1', url], { input: sql })
      : spawnSync('mysql', login, { input: renamed() });
  expect(status, String(stderr)).toBe(0);
}

async function state({ dialect, knex }: TestDatabase, tables: string[]) {
  if (dialect === 'mysql') {
    const [sums] = await knex.raw(`checksum table ${tables} extended`);
    return sums.map((row) => row.Checksum);
  }
  const digests = tables.map((name) => `select md5(string_agg(t::text, ',' order by t::text)) from ${name} t`);
  const triggers = `select count(*)::text from pg_trigger where tgenabled <> 'O' or tgdeferrable`;
  const ids = `select (nextval('rental_rental_id_seq') > max(rental_id))::text from rental`;
  return (await knex.raw([...digests, triggers, ids].join(' union all '))).rows;
}

async function triggersOf({ dialect, knex }: TestDatabase) {
  if (dialect !== 'mysql') return [];
  const [triggers] = await knex.raw('show triggers');
  return triggers.map(({ Created, character_set_client, ...rest }) => rest);
}

describe.each([
  ['pagila', 'postgres'],
  ['sakila', 'mysql'],
] as const)('%s', (sample, dialect) => {
  const [original, copy] = [testDatabase(dialect), testDatabase(dialect)];

  test.runIf(hasDatabase(dialect))(
    'comes back equal, into empty tables and over itself',
    { timeout: 120_000 },
    async () => {
      load(original, `${sample}-schema`);
      load(original, `${sample}-data`);
      load(copy, `${sample}-schema`);
      const { location, manifest } = await dumpDatabase(original.knex, temp('dumps'), { gzip: true });
      const tables = manifest.files.map(({ table }) => table);
      const expected = await state(original, tables);
      // Only sakila's data script creates the triggers that overwrite dates.
      for (const db of [copy, original]) {
        const triggers = await triggersOf(db);
        const { rows, warnings } = await restoreDump(location, db.url, { replace: db === original });
        expect(rows).toBeGreaterThan(46_000);
        expect(warnings).toEqual([]);
        expect(await state(db, tables)).toEqual(expected);
        expect(await triggersOf(db)).toEqual(triggers);
      }
    },
  );
});
