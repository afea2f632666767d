import { Socket } from 'node:net';
import { CANCEL_TIMEOUT_MS, type Lease, within } from '../shared/index.js';
import type { PgClient, PgConnection } from './driver.js';

/** The result is false if a request was sent and never confirmed, and so might still hit a later query. */
export type Cancel = () => Promise<boolean>;

type ConnectionClass = new (config: object) => PgConnection;

/**
 * How to reach the client's server again, if that is known. A client forgets its `stream` factory, which may ignore
 * `host` and `port`, so without the factory the request goes to the address that its socket is connected to.
 */
function route(
  { connection: client, openSocket }: Lease<PgClient>,
  { stream }: PgConnection,
): { stream?: unknown } | undefined {
  if (client.processID === undefined) return undefined;
  if (typeof openSocket === 'function') return { stream: openSocket };
  if (!(stream instanceof Socket)) return {};
  // Encryption that pg did not set up is a connector's, whose credentials we do not have.
  if ('encrypted' in stream && !client.ssl) return undefined;
  const { remoteAddress, remotePort } = stream;
  if (!remoteAddress || !remotePort)
    return client.host.startsWith('/') && !Object.hasOwn(stream, 'connect') ? {} : undefined;
  const toPeer = (): Socket => {
    const socket = new Socket();
    const connect = socket.connect.bind(socket);
    return Object.assign(socket, { connect: () => connect(remotePort, remoteAddress) });
  };
  return { stream: toPeer };
}

/**
 * Prepares a CancelRequest, which goes over a socket of its own with the client's TLS settings, and needs no login and
 * no pool slot. It is sent only if the query still runs once that socket is open.
 */
export function canceller(lease: Lease<PgClient>, connection: PgConnection, stillRuns: () => boolean): Cancel {
  const client = lease.connection;
  // Now, since a socket that has been closed no longer knows its peer.
  const way = route(lease, connection);
  const foreign = !(connection.stream instanceof Socket) && !way?.stream;
  return async () => {
    if (!way) return true;
    const { host, port, ssl, sslNegotiation } = client;
    let side: PgConnection | undefined;
    let sent = false;
    const closed = new Promise<boolean>((resolve) => {
      const opened = new (connection.constructor as ConnectionClass)({ ssl, sslNegotiation, ...way });
      side = opened;
      // A stream of another kind than the driver opens by itself came from a factory.
      if (foreign && opened.stream.constructor !== connection.stream.constructor) return resolve(true);
      // The server answers by closing the socket, once it has signalled the backend.
      opened.on('end', () => resolve(true)).on('error', () => resolve(true));
      opened.on(ssl ? 'sslconnect' : 'connect', () => {
        sent = stillRuns();
        if (sent) opened.cancel(client.processID, client.secretKey);
        else resolve(true);
      });
      if (ssl && sslNegotiation !== 'direct') opened.on('connect', () => opened.requestSsl());
      if (host.startsWith('/')) opened.connect(`${host}/.s.PGSQL.${port}`);
      else opened.connect(port, host);
    });
    const confirmed = await within(CANCEL_TIMEOUT_MS, closed).catch(() => false);
    side?.stream.destroy?.();
    return confirmed || !sent;
  };
}
