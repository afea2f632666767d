import { existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import Sqlite from 'better-sqlite3';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { clientSource, connect } from '../../../adapters/databases/index.js';
import { quoteIdentifier } from '../../../adapters/databases/shared/index.js';
import { databaseUrl } from '../../../packages/cli/database-url.js';
import { redactUrl } from '../../../packages/core/index.js';
import { further, hasDatabase, serverUrl, testDatabases } from '../../support/databases.js';
import { tempFiles } from '../../support/files.js';
import { startProxy } from '../../support/proxy.js';
import { readSource } from '../../support/read-source.js';

const file = tempFiles();

describe.each(testDatabases())('connect to $dialect', (db) => {
  it('opens a connection, on which any quoted name works', async () => {
    const { database, client, close } = await connect(db.url);
    const { dialect } = database;
    const name = 'a"b`c; --';
    const sql = `select 1 as ${quoteIdentifier(dialect, name)}`;
    expect([dialect, (await readSource(clientSource({ client, sql }))).names]).toEqual([db.dialect, [name]]);
    await close();
    await close();
    await expect(readSource(clientSource({ client, sql }))).rejects.toMatchObject({ code: 'CONNECTION_FAILED' });
  });

  it.runIf(db.dialect === 'postgres')('needs one socket, whether or not the server offers TLS', async () => {
    const proxy = await startProxy(db.url);
    await (await connect(proxy.url)).close();
    await proxy.close();
    expect(proxy.connections).toBe(1);
  });

  it.runIf(db.dialect !== 'sqlite').each(['qzx7', 'qz@x7', 'qz/x7', 'qz#x7', 'qz?x7', 'qz%x7', '12/qzx7'])(
    'keeps the password %s out of its error',
    async (password) => {
      const proxy = await startProxy(db.url);
      proxy.newcomers = 'refused';
      const url = `${db.dialect}://user:${password}@${new URL(proxy.url).host}/test`;
      const error = await connect(url).catch((failure) => failure);
      await proxy.close();
      expect(error.message).toContain('user:***@127.0.0.1');
      expect(inspect(error, { depth: 9 })).not.toMatch(/qz|x7/);
    },
  );

  it.runIf(further?.name === 'MySQL 9')('gets through the first login of a user with a password', async () => {
    await db.knex.raw(`create user ${db.name} identified with caching_sha2_password by 'secret'`);
    const url = Object.assign(new URL(db.url), { username: db.name, password: 'secret', pathname: '/' });
    const { client, close } = await connect(url.href);
    const { rows } = await readSource(clientSource({ client, sql: 'select current_user()' })).finally(close);
    expect(rows).toEqual([[`${db.name}@%`]]);
  });

  it.runIf(db.dialect !== 'sqlite')('refuses a mistyped TLS mode', async () => {
    await expect(connect(`${db.url}?sslmode=requier`)).rejects.toThrow('Did you mean "require');
  });
});

describe.runIf(hasDatabase('postgres'))("psql's variables", () => {
  beforeEach(() => {
    for (const name of ['DATABASE_URL', 'PGUSER', 'PGSERVICE', 'USER']) vi.stubEnv(name, undefined);
    return () => void vi.unstubAllEnvs();
  });

  it('name the database for the command line', async () => {
    const { hostname, port, username, password } = new URL(serverUrl('postgres'));
    const variables = {
      PGHOST: hostname,
      PGPORT: port,
      PGUSER: username,
      PGPASSWORD: password,
      PGDATABASE: 'postgres',
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, decodeURIComponent(value));
    const { client, close } = await connect(databaseUrl(undefined));
    const sql = 'select current_user, current_database()';
    expect((await readSource(clientSource({ client, sql })).finally(close)).rows).toEqual([[username, 'postgres']]);
    vi.stubEnv('PGSERVICE', 'shop');
    expect(() => databaseUrl(undefined)).toThrow('does not read service files');
  });

  it("leave the system's user as the default", async () => {
    const url = Object.assign(new URL(serverUrl('postgres')), { username: '', password: '' });
    const login = await connect(url.href).then(
      ({ client, close }) => close().then(() => client.user),
      // A server that does not know this user says so by name.
      (error) => /"(.+?)"/.exec(error.message)?.[1],
    );
    expect(login).toBe(userInfo().username);
  });
});

it('opens an SQLite file by path or URL, for reading only', async () => {
  const path = file('my data.db');
  new Sqlite(path).exec('create table t (a)').close();
  for (const url of [path, `sqlite:${path}`, `sqlite://${path}`, pathToFileURL(path).href]) {
    const { client, close } = await connect(url);
    await expect(readSource(clientSource({ client, sql: 'delete from t returning a' }))).rejects.toThrow('readonly');
    await close();
  }
});

it('creates no database at a mistyped path, and refuses a file that is none', async () => {
  const path = file('typo.db');
  await expect(connect(path)).rejects.toThrow('no such file');
  expect(existsSync(path)).toBe(false);
  writeFileSync(path, 'These words are not the header of a database.');
  await expect(connect(path)).rejects.toThrow('not a database');
});

it('names the URLs that it takes', async () => {
  await expect(connect('mssql://sa:secret@127.0.0.1/x')).rejects.toMatchObject({ code: 'UNSUPPORTED_DRIVER' });
});

it.each([
  ['postgres://ann:s3cret@db:5432/shop', 'postgres://ann:***@db:5432/shop'],
  ['mysql://ann:a@b/c#d@db/shop', 'mysql://ann:***@db/shop'],
  ['postgres://db:5432/shop?password=a@b&user=ann', 'postgres://db:5432/shop?password=***&user=ann'],
  ['ann:s3cret@db/shop', 'ann:***@db/shop'],
  ['host=db password=s3cret', 'host=db password=***'],
  ['postgres://ann@db:5432/shop', 'postgres://ann@db:5432/shop'],
  ['C:\\data\\me@work.db', 'C:\\data\\me@work.db'],
  ['sqlite:/data/me@work.db', 'sqlite:/data/me@work.db'],
])('redacts %s', (url, shown) => {
  expect(redactUrl(url)).toBe(shown);
});
