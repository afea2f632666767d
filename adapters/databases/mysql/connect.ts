import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import type { SslOptions } from 'mysql2';
import { loadPackage, oneOf, RowcastError, suggest } from '../../../packages/core/index.js';
import { type Connection, type Connector, within } from '../shared/index.js';
import { engine } from './engine.js';
import { mysql } from './mysql.js';

/** The mysql client's modes, and the words that PostgreSQL's and Prisma's URLs have for them. */
const MODES: Readonly<Record<string, string>> = {
  disabled: 'disabled',
  disable: 'disabled',
  preferred: 'preferred',
  prefer: 'preferred',
  required: 'required',
  require: 'required',
  accept_invalid_certs: 'required',
  verify_ca: 'verify_ca',
  verify_identity: 'verify_identity',
  verify_full: 'verify_identity',
  strict: 'verify_identity',
};
const FILES = { sslca: 'ca', sslrootcert: 'ca', sslcert: 'cert', sslkey: 'key' } as const;
const SETTINGS = ['ssl-mode', 'ssl-ca', 'ssl-cert', 'ssl-key'];

/** Takes the TLS settings out of the URL. The driver would ignore all but its own `ssl`, and connect in the clear. */
function takeTls(url: URL): { mode?: string; files: SslOptions } {
  const files: SslOptions = {};
  let mode: string | undefined;
  for (const [name, value] of [...url.searchParams]) {
    const key = name.toLowerCase().replace(/[-_]/g, '');
    if (!/^(ssl|tls|usessl|requiressl)/.test(key) || (key === 'ssl' && !/^(true|1)$/.test(value))) continue;
    url.searchParams.delete(name);
    if (key === 'ssl') {
      mode ??= 'verify_identity';
    } else if (key === 'sslmode' || key === 'sslaccept') {
      const word = value.toLowerCase().replaceAll('-', '_');
      oneOf(Object.keys(MODES))(word, name);
      mode = MODES[word];
    } else if (Object.hasOwn(FILES, key)) {
      files[FILES[key as keyof typeof FILES]] = readFileSync(value, 'utf8');
    } else {
      throw new RowcastError('INVALID_OPTION', `Unknown TLS setting "${name}" in the URL.${suggest(name, SETTINGS)}`);
    }
  }
  // As for the mysql client, naming an authority means that the certificate is checked against it.
  if (files.ca && (mode === undefined || mode === 'required')) mode = 'verify_ca';
  return { mode: mode ?? (files.cert ? 'required' : undefined), files };
}

async function open(url: URL, ssl?: SslOptions): Promise<Connection> {
  const { createConnection } = await loadPackage('mysql2', () => import('mysql2'));
  // Without LOCAL_FILES, no server can ask for a file of ours.
  const connection = createConnection({ uri: url.href, ssl, flags: ['-LOCAL_FILES'] }).on('error', () => {});
  const destroy = (): void => {
    connection.destroy();
    (connection as unknown as { stream: Socket }).stream.destroy();
  };
  try {
    await new Promise<void>((resolve, reject) => connection.connect((error) => (error ? reject(error) : resolve())));
  } catch (error) {
    destroy();
    throw error;
  }
  const close = async (): Promise<void> => {
    await within(1000, new Promise((resolve) => connection.end(resolve)));
    destroy();
  };
  return { client: connection.promise(), close };
}

async function connectMysql(text: string): Promise<Connection> {
  const url = new URL(text);
  const { mode, files } = takeTls(url);
  if (mode === undefined || mode === 'disabled') return open(url);
  const ssl = { ...files, rejectUnauthorized: mode.startsWith('verify'), verifyIdentity: mode === 'verify_identity' };
  return open(url, ssl).catch((error) => {
    if (mode !== 'preferred' || error.code !== 'HANDSHAKE_NO_SSL_SUPPORT') throw error;
    return open(url);
  });
}

export const mysqlConnector: Connector = {
  database: mysql,
  schemes: ['mysql', 'mysql2', 'mariadb'],
  connect: connectMysql,
  engine,
};
