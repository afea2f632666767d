import { connect } from 'node:net';
import { CANCEL_TIMEOUT_MS, within } from '../shared/index.js';
import { ask, destroy, type MysqlConnection } from './driver.js';

/** Tells apart servers that share an address, since each counts its connections by itself. */
export const SERVER_IDENTITY = "concat_ws(':', @@hostname, @@port, @@server_id)";

export interface Server {
  identity: string | null;
  /** When it said so, by `performance.now()`. A server that has started since then has given our id to someone else. */
  seenAt: number;
}

/** Another connection with the same login and TLS settings, to the same one of the host's addresses, outside any pool. */
function connectBeside(connection: MysqlConnection): MysqlConnection {
  const { config, stream } = connection;
  const { remoteAddress, remotePort = 0 } = stream;
  const copy = Object.create(Object.getPrototypeOf(config), Object.getOwnPropertyDescriptors(config));
  if (typeof config.stream !== 'function' && remoteAddress) copy.stream = () => connect(remotePort, remoteAddress);
  if (typeof copy.stream === 'object')
    throw new Error('The connection runs over a stream that cannot be opened again.');
  // The class of a pool's connections takes other arguments, and extends the plain one.
  let Connection = connection.constructor as new (options: object) => MysqlConnection;
  while ('release' in Connection.prototype) Connection = Object.getPrototypeOf(Connection);
  return new Connection({ config: copy });
}

/**
 * Sends `KILL QUERY` over a connection of its own. The result is false if it was sent and never answered, and so might
 * still hit a later query.
 */
export async function killQuery(connection: MysqlConnection, server: Server): Promise<boolean> {
  let side: MysqlConnection | undefined;
  let sent = false;
  const kill = async (): Promise<boolean> => {
    side = connectBeside(connection).on('error', () => {});
    const [[reached]] = await ask(side, `select ${SERVER_IDENTITY}`);
    const [[, uptime]] = await ask(side, "show global status like 'Uptime'");
    sent = reached === server.identity && Number(uptime) + 1 >= (performance.now() - server.seenAt) / 1000;
    if (sent) await ask(side, 'kill query ?', [connection.threadId]);
    // Saying goodbye keeps an "aborted connection" out of the server's log.
    await new Promise((resolve) => side?.stream.once('close', resolve) && side.end());
    return true;
  };
  const answered = await within(CANCEL_TIMEOUT_MS, kill()).catch((error) => !error.fatal);
  if (side) destroy(side);
  return answered || !sent;
}
