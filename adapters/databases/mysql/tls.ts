import { readFileSync } from 'node:fs';
import { connect, isIP, type Socket } from 'node:net';
import type { SslOptions } from 'mysql2';
import { oneOf, RowcastError, suggest } from '../../../packages/core/index.js';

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
export function takeTls(url: URL): { mode?: string; files: SslOptions } {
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
  if (files.cert) mode ??= 'required';
  // The driver's own `ssl` speaks for itself, and a Unix socket needs no TLS.
  if (!url.searchParams.has('ssl') && !url.searchParams.has('socketPath')) mode ??= 'preferred';
  return { mode, files };
}

function openByAddress({ config }: { config: { host: string; port: number } }): Socket {
  const { host, port } = config;
  return Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host });
}

/**
 * The driver's `stream` option for a URL whose host is an IP address. The driver tells TLS no name for such a host, so
 * Node takes the socket's `_host`, and without that checks the certificate against "localhost".
 */
export function socketFactory(url: URL): typeof openByAddress | undefined {
  return isIP(url.hostname.replace(/^\[|]$/g, '')) && !url.searchParams.has('socketPath') ? openByAddress : undefined;
}
