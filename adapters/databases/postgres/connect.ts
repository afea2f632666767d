import type { Duplex } from 'node:stream';
import type { Client } from 'pg';
import { loadPackage, messageOf } from '../../../packages/core/index.js';
import { type Connection, type Connector, within } from '../shared/index.js';
import { engine } from './engine.js';
import { planLogin } from './plan-login.js';
import { postgres } from './postgres.js';

/** invalid_authorization_specification, which is what pg_hba.conf gives for the wrong kind of connection. */
const REJECTED = '28000';

/** Where the server has no TLS, psql goes on over the same socket. By itself `pg` would hang up. */
function allowPlainText(client: Client): void {
  const connection = client.connection as Client['connection'] & {
    ssl: unknown;
    attachListeners(stream: Duplex): void;
  };
  connection.once('connect', () => {
    const { stream } = connection;
    const [onAnswer] = stream.listeners('data');
    if (!client.ssl || !onAnswer) return;
    stream.removeAllListeners('data').once('data', (answer: Buffer) => {
      if (String(answer) !== 'N') return onAnswer(answer);
      client.ssl = connection.ssl = false;
      connection.attachListeners(stream);
      connection.emit('sslconnect');
    });
  });
}

async function open(connectionString: string, seconds: number, mayBePlain = false): Promise<Connection> {
  const { default: pg } = await loadPackage('pg', () => import('pg'));
  const client = new pg.Client({
    connectionString,
    connectionTimeoutMillis: seconds * 1000,
    fallback_application_name: 'rowcast',
    keepAlive: true,
  });
  // A connection that dies while idle fails its next query, and must not end the process.
  client.on('error', () => {});
  if (mayBePlain) allowPlainText(client);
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

const offersNoTls = (error: unknown): boolean => messageOf(error).includes('does not support SSL');

async function connectPostgres(url: string): Promise<Connection> {
  const { attempts, seconds } = planLogin(url);
  const [first, second] = attempts;
  return open(first, seconds, second !== undefined).catch((error) => {
    const mayDiffer = offersNoTls(error) || error.code === REJECTED || /\b(SSL|TLS)\b/.test(messageOf(error));
    if (!second || !mayDiffer) throw error;
    return open(second, seconds).catch((next) => {
      throw offersNoTls(next) || (next.code === REJECTED && !offersNoTls(error)) ? error : next;
    });
  });
}

export const postgresConnector: Connector = {
  database: postgres,
  schemes: ['postgres', 'postgresql'],
  connect: connectPostgres,
  engine,
};
