import type { Socket } from 'node:net';
import type { SslOptions } from 'mysql2';
import { loadPackage } from '../../../packages/core/index.js';
import { type Connection, type Connector, within } from '../shared/index.js';
import { engine } from './engine.js';
import { mysql } from './mysql.js';
import { socketFactory, takeTls } from './tls.js';

/** The server offers no TLS, or none that Node speaks. */
const NO_TLS = ['HANDSHAKE_NO_SSL_SUPPORT', 'HANDSHAKE_SSL_ERROR'];

async function open(url: URL, ssl?: SslOptions): Promise<Connection> {
  const { createConnection } = await loadPackage('mysql2', () => import('mysql2'));
  // Without LOCAL_FILES, no server can ask for a file of ours.
  const connection = createConnection({ uri: url.href, ssl, stream: socketFactory(url), flags: ['-LOCAL_FILES'] }).on(
    'error',
    () => {},
  );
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
    if (mode !== 'preferred' || !NO_TLS.includes(error.code)) throw error;
    return open(url);
  });
}

export const mysqlConnector: Connector = {
  database: mysql,
  schemes: ['mysql', 'mysql2', 'mariadb'],
  connect: connectMysql,
  engine,
};
