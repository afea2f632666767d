import { CANCEL_TIMEOUT_MS, type Lease, within } from '../shared/index.js';
import type { PgClient, PgConnection } from './driver.js';

/**
 * Sends a CancelRequest over a socket of its own, with the client's TLS settings. It needs no login and no pool slot.
 * The result is false if the request was sent and never confirmed, and so might still hit a later query.
 */
export async function requestCancel({ connection: client, openSocket }: Lease<PgClient>): Promise<boolean> {
  const { host, port, ssl, sslNegotiation } = client;
  const Connection = client.connection?.constructor as new (config: object) => PgConnection;
  let side: PgConnection | undefined;
  let sent = false;
  const closed = new Promise<boolean>((resolve) => {
    const stream = typeof openSocket === 'function' ? openSocket : undefined;
    const opened = new Connection({ ssl, sslNegotiation, stream });
    side = opened;
    // The server answers by closing the socket, once it has signalled the backend.
    opened.on('end', () => resolve(true)).on('error', () => resolve(true));
    opened.on(ssl ? 'sslconnect' : 'connect', () => {
      sent = true;
      opened.cancel(client.processID, client.secretKey);
    });
    if (ssl && sslNegotiation !== 'direct') opened.on('connect', () => opened.requestSsl());
    if (host.startsWith('/')) opened.connect(`${host}/.s.PGSQL.${port}`);
    else opened.connect(port, host);
  });
  const confirmed = await within(CANCEL_TIMEOUT_MS, closed).catch(() => false);
  side?.stream.destroy?.();
  return confirmed || !sent;
}
