import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { clientSource, connect } from '../../../adapters/databases/index.js';
import { available } from '../../support/outside-tools.js';
import { canStartMariadb, startMariadb } from '../../support/own-mariadb.js';
import { readSource } from '../../support/read-source.js';
import { startPostgres } from '../../support/start-servers.js';

const folder = mkdtempSync(join(tmpdir(), 'rowcast-tls-'));
const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const SERVERS = [
  {
    name: 'PostgreSQL',
    runs: () => true,
    start: () => startPostgres(['-c', 'ssl=on', '-c', `ssl_cert_file=${cert}`, '-c', `ssl_key_file=${key}`]),
    cipher: 'select cipher from pg_stat_ssl where pid = pg_backend_pid()',
    sleep: 'select pg_sleep(50)',
    clear: ['sslmode=disable', 'sslmode=allow', 'ssl=0'],
    encrypted: [
      'sslmode=require',
      '',
      `sslmode=verify-full&sslrootcert=${cert}`,
      'sslmode=prefer',
      'sslmode=no-verify',
      `sslmode=verify-ca&sslrootcert=${cert}`,
    ],
    // The certificate is signed by nobody, and names only the IP address.
    refused: [
      'sslmode=verify-full',
      'ssl=true',
      `sslmode=verify-full&sslrootcert=${cert}&host=localhost`,
      'sslmode=verify-ca',
    ],
  },
  {
    name: 'MariaDB',
    runs: canStartMariadb,
    start: () => startMariadb([`--ssl-cert=${cert}`, `--ssl-key=${key}`], {}),
    cipher: "select variable_value from information_schema.session_status where variable_name = 'Ssl_cipher'",
    sleep: 'select sleep(50)',
    clear: ['ssl-mode=DISABLED', 'ssl=false'],
    encrypted: [
      `ssl-mode=VERIFY_IDENTITY&ssl-ca=${cert}`,
      '',
      'ssl-mode=REQUIRED',
      'sslmode=prefer',
      `ssl-ca=${cert}`,
      'ssl={"rejectUnauthorized":false}',
    ],
    refused: [
      'ssl-mode=VERIFY_CA',
      'ssl=true',
      `ssl-mode=VERIFY_IDENTITY&ssl-ca=${cert}&host=localhost`,
      'sslaccept=strict',
    ],
  },
];

describe.runIf(available('openssl', spawnSync('openssl', ['version']).status === 0))('TLS settings in a URL', () => {
  beforeAll(() => {
    const request = ['req', '-x509', '-nodes', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256'];
    execFileSync(
      'openssl',
      [
        ...request,
        '-subj',
        '/CN=other.invalid',
        '-addext',
        'subjectAltName=IP:127.0.0.1',
        '-keyout',
        key,
        '-out',
        cert,
      ],
      {
        stdio: 'ignore',
      },
    );
    chmodSync(folder, 0o755);
    chmodSync(key, 0o600);
  });

  describe.each(SERVERS.filter((server) => server.runs()))('of $name', (kind) => {
    let url: string;
    beforeAll(async () => {
      const owner = spawnSync('id', ['-u', 'postgres'], { encoding: 'utf8' }).stdout;
      if (process.getuid?.() === 0 && owner) chownSync(key, Number(owner), 0);
      const server = await kind.start();
      url = server.url;
      return server.stop;
    });
    async function open(settings: string) {
      const { client, close } = await connect(
        `${settings.endsWith('=localhost') ? url.replace('127.0.0.1', 'localhost') : url}?${settings}`,
      );
      onTestFinished(close);
      return async (sql: string, signal = new AbortController().signal) =>
        (await readSource(clientSource({ client, sql }), { signal })).rows[0][0];
    }

    it.each(kind.clear)('leave %j in the clear', async (settings) => {
      expect(await (await open(settings))(kind.cipher)).toBeFalsy();
    });

    it.each(kind.encrypted)('encrypt with %s', async (settings) => {
      expect(await (await open(settings))(kind.cipher)).toMatch(/AES|CHACHA/);
    });

    it.each(kind.refused)('refuse the certificate with %s', async (settings) => {
      await expect(open(settings)).rejects.toMatchObject({
        code: 'CONNECTION_FAILED',
        message: expect.stringMatching(/cert|\bCA\b/),
      });
    });

    it.runIf(kind.name === 'PostgreSQL')('come from the variables of psql, where the URL has none', async () => {
      onTestFinished(() => void vi.unstubAllEnvs());
      vi.stubEnv('PGSSLMODE', 'require');
      vi.stubEnv('PGSSLCERT', join(folder, 'missing.pem'));
      expect(await (await open(''))(kind.cipher)).toMatch(/AES|CHACHA/);
      expect(await (await open('sslmode=disable'))(kind.cipher)).toBeFalsy();
      vi.stubEnv('PGSSLMODE', 'verify-full');
      await expect(open('')).rejects.toThrow(/cert/);
      vi.stubEnv('PGSSLROOTCERT', cert);
      expect(await (await open(''))(kind.cipher)).toMatch(/AES|CHACHA/);
      vi.stubEnv('PGSSLMODE', 'requier');
      await expect(open('')).rejects.toThrow(/PGSSLMODE.*Did you mean "require"/);
    });

    it('hold for the connection that cancels', async () => {
      const ask = await open(kind.encrypted[0]);
      const started = performance.now();
      await expect(ask(kind.sleep, AbortSignal.timeout(300))).rejects.toMatchObject({ name: 'TimeoutError' });
      expect(await ask('select 1')).toBe('1');
      expect(performance.now() - started).toBeLessThan(40_000);
    });
  });
});
