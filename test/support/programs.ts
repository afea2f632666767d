import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where `.ci/run` puts conda-forge's builds. */
const FOLDER = process.env.ROWCAST_TEST_PROGRAMS ?? join(homedir(), '.cache/rowcast');
const PACKAGES = {
  mysqld: 'mysql-server',
  postgres: 'postgresql',
  initdb: 'postgresql',
  minio: 'minio-server',
  node: 'nodejs',
};

/** The path of a program that only the full tests need, if it is installed. */
export function program(name: keyof typeof PACKAGES | 'pgbouncer') {
  const path = name === 'pgbouncer' ? '/usr/sbin/pgbouncer' : join(FOLDER, PACKAGES[name], 'bin', name);
  return existsSync(path) ? path : undefined;
}
