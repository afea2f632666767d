import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { program } from './programs.js';
import { freePort } from './start-servers.js';

const run = promisify(execFile);

/** PostgreSQL and pgbouncer do not run as root, so under root they run as nobody. */
const NOBODY = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;

export interface Server {
  /** Logs in as root, without a password. */
  url: string;
  stop(): Promise<void>;
}

function installed(name: Parameters<typeof program>[0]) {
  const path = program(name);
  if (!path) throw new Error(`The program ${name} is not installed.`);
  return path;
}

function ownedBy(user: typeof NOBODY, path: string) {
  if (user) chownSync(path, user.uid, user.gid);
  return path;
}

interface Launch {
  command: string[];
  options?: object;
  signal: NodeJS.Signals;
  url: string;
  /** Tried until it succeeds. */
  greet(): Promise<void>;
}

async function start(name: string, prepare: (folder: string, port: number) => Promise<Launch>): Promise<Server> {
  const folder = mkdtempSync(join(tmpdir(), `rowcast-${name}-`));
  let end = async () => {};
  const stop = async () => {
    await end();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const { command, options, signal, url, greet } = await prepare(folder, await freePort());
    const server = spawn(command[0], command.slice(1), { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    server.stderr.on('data', (text) => {
      log = (log + text).slice(-4000);
    });
    const exited = once(server, 'exit');
    end = async () => {
      server.kill(signal);
      await exited;
    };
    for (const deadline = Date.now() + 90_000; ; await setTimeout(50)) {
      const cause = await greet().catch((error) => error);
      if (!cause) return { url, stop };
      if ((server.exitCode ?? server.signalCode) !== null || Date.now() > deadline)
        throw new Error(`${name} did not start:\n${log}`, { cause });
    }
  } catch (error) {
    await stop();
    throw error;
  }
}

async function askPostgres(url: string, sql: string) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** Oracle's MySQL 9, with an empty database `test`. It offers TLS with a certificate that it signed itself. */
export const startMysql9 = (flags: string[] = []) =>
  start('mysql', async (folder, port) => {
    const settings = [
      '--no-defaults',
      `--user=${userInfo().username}`,
      `--datadir=${join(folder, 'data')}`,
      `--tmpdir=${folder}`,
      '--skip-log-bin',
      '--innodb-flush-method=nosync',
      '--innodb-flush-log-at-trx-commit=0',
      '--innodb-doublewrite=OFF',
      '--innodb-use-native-aio=OFF',
      '--innodb-redo-log-capacity=32M',
      '--performance-schema=OFF',
    ];
    await run(installed('mysqld'), [...settings, '--initialize-insecure']);
    const place = [`--socket=${join(folder, 'socket')}`, `--port=${port}`, '--bind-address=127.0.0.1', '--mysqlx=OFF'];
    const url = `mysql://root@127.0.0.1:${port}/`;
    const greet = async () => {
      const connection = await mysql.createConnection(url);
      await connection.query('create database test').finally(() => connection.end());
    };
    return {
      command: [installed('mysqld'), ...settings, ...place, ...flags],
      signal: 'SIGKILL',
      url: `${url}test`,
      greet,
    };
  });

/** Another user cannot enter root's home, so PostgreSQL is installed again in the folder, by hard links if possible. */
async function relocate(prefix: string, folder: string) {
  const parts = ['bin', 'lib', 'share'].map((part) => join(prefix, part));
  await run('cp', ['-al', ...parts, folder]).catch(() => run('cp', ['-af', ...parts, folder]));
  // The prefix is compiled in. It is replaced as conda does it, which leaves zero bytes behind each such string.
  const strings = new RegExp(`${prefix.replace(/\W/g, '\\$&')}([^\0]*)\0+`, 'g');
  for (const path of ['postgres', 'initdb'].map((name) => join(folder, 'bin', name))) {
    const binary = readFileSync(path, 'latin1').replace(strings, (whole, rest) =>
      folder.length + rest.length < whole.length ? (folder + rest).padEnd(whole.length, '\0') : whole,
    );
    rmSync(path);
    writeFileSync(path, binary, { encoding: 'latin1', mode: 0o755 });
  }
  return folder;
}

/**
 * PostgreSQL 18, with an empty database `test`. Flags are as for `postgres`: `['-c', 'work_mem=1MB']`.
 * With `replicaOf`, it is a standby whose database holds what that SQL made.
 */
export const startPostgres18 = (flags: string[] = [], replicaOf?: string) =>
  start('postgres', async (folder, port) => {
    const original = join(installed('postgres'), '../..');
    const prefix = NOBODY ? await relocate(original, ownedBy(NOBODY, folder)) : original;
    const data = join(folder, 'data');
    mkdirSync(data, { mode: 0o700 });
    const options = { ...NOBODY, cwd: ownedBy(NOBODY, data), env: { TZ: 'UTC' } };
    const cluster = ['--username=root', '--auth=trust', '--encoding=UTF8', '--locale=C.UTF-8', '--no-sync'];
    await run(join(prefix, 'bin/initdb'), ['-D', data, ...cluster], options);
    if (replicaOf) {
      const alone = (database, input) =>
        execFileSync(join(prefix, 'bin/postgres'), ['--single', '-D', data, database], {
          ...options,
          input,
          stdio: 'pipe',
        });
      alone('postgres', 'create database test\n');
      alone('test', `${replicaOf}\n`);
      writeFileSync(join(data, 'standby.signal'), '');
    }
    const settings = ['fsync=off', 'jit=off', 'timezone=UTC', 'listen_addresses=127.0.0.1', 'unix_socket_directories='];
    const place = ['-D', data, '-p', String(port), ...settings.flatMap((setting) => ['-c', setting])];
    const url = `postgres://root@127.0.0.1:${port}/`;
    const greet = () => askPostgres(`${url}postgres`, replicaOf ? 'select 1' : 'create database test');
    return {
      command: [join(prefix, 'bin/postgres'), ...place, ...flags],
      options,
      signal: 'SIGQUIT',
      url: `${url}test`,
      greet,
    };
  });

/**
 * pgbouncer in transaction mode, in front of every database of the server at `target`. `settings` are those of its
 * `[pgbouncer]` section, such as `{ server_round_robin: 1 }`.
 */
export const startPgbouncer = (target: string, settings: Record<string, string | number> = {}) =>
  start('pgbouncer', async (folder, port) => {
    const url = new URL(target);
    const login = `user=${url.username}${url.password && ` password='${decodeURIComponent(url.password)}'`}`;
    const all = {
      listen_addr: '127.0.0.1',
      listen_port: port,
      unix_socket_dir: '',
      auth_type: 'any',
      pool_mode: 'transaction',
      max_client_conn: 200,
      ...settings,
    };
    const lines = Object.entries(all).map(([name, value]) => `${name} = ${value}`);
    const path = join(ownedBy(NOBODY, folder), 'pgbouncer.ini');
    const databases = `* = host=${url.hostname} port=${url.port || 5432} ${login}`;
    writeFileSync(path, ['[databases]', databases, '[pgbouncer]', ...lines, ''].join('\n'));
    url.host = `127.0.0.1:${port}`;
    const greet = () => askPostgres(url.href, 'select 1');
    return { command: [installed('pgbouncer'), path], options: NOBODY, signal: 'SIGKILL', url: url.href, greet };
  });
