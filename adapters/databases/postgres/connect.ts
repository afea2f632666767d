import { loadPackage, messageOf, oneOf } from '../../../packages/core/index.js';
import { type Connection, type Connector, within } from '../shared/index.js';
import { engine } from './engine.js';
import { postgres } from './postgres.js';

const checkMode = oneOf(['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify']);
const CONNECT_TIMEOUT_SECONDS = 10;

/** The URL with `sslmode` set, and meaning what it does to psql. By itself `pg` takes every mode for `verify-full`. */
function withMode(url: string, mode: string): string {
  const [base, query] = url.split(/\?(.*)/s);
  const settings = new URLSearchParams(query);
  settings.set('sslmode', mode);
  if (settings.get('sslrootcert') === 'system') {
    settings.delete('sslrootcert');
    settings.set('sslmode', 'verify-full');
  }
  if (mode !== 'no-verify') settings.set('uselibpqcompat', 'true');
  return `${base}?${settings}`;
}

async function open(connectionString: string, seconds: number): Promise<Connection> {
  const { default: pg } = await loadPackage('pg', () => import('pg'));
  const client = new pg.Client({
    connectionString,
    connectionTimeoutMillis: seconds * 1000,
    fallback_application_name: 'rowcast',
    keepAlive: true,
  });
  // A connection that dies while idle fails its next query, and must not end the process.
  client.on('error', () => {});
  const close = async (): Promise<void> => {
    await within(1000, client.end()).catch(() => {});
    client.connection.stream.destroy();
  };
  await client.connect().catch((error) => {
    client.connection.stream.destroy();
    throw error;
  });
  return { client, close };
}

async function connectPostgres(url: string): Promise<Connection> {
  const settings = new URLSearchParams(url.split(/\?(.*)/s)[1]);
  const seconds = Number(settings.get('connect_timeout') ?? CONNECT_TIMEOUT_SECONDS);
  const mode = settings.get('sslmode');
  if (mode === null) return open(url, seconds);
  checkMode(mode, 'sslmode');
  if (mode !== 'prefer' && mode !== 'allow') return open(withMode(url, mode), seconds);
  return open(withMode(url, 'prefer'), seconds).catch((error) => {
    if (!messageOf(error).includes('does not support SSL')) throw error;
    return open(withMode(url, 'disable'), seconds);
  });
}

export const postgresConnector: Connector = {
  database: postgres,
  schemes: ['postgres', 'postgresql'],
  connect: connectPostgres,
  engine,
};
