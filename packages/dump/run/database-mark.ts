import { createHash } from 'node:crypto';
import type { Session } from '../../../adapters/databases/shared/index.js';

interface Endpoint {
  host?: string;
  port?: number;
  socketPath?: string;
}

const THIS_MACHINE = /^(?:localhost$|127\.|\[?::1\]?$|\/)/;

/** The id that a server made for itself when its data was first set up. */
const SERVER_ID = {
  postgres: 'select system_identifier::text from pg_catalog.pg_control_system()',
  mysql: "show variables where variable_name in ('server_uuid', 'server_uid')",
  duckdb: 'select current_database()',
};

async function placeOf(session: Session): Promise<unknown> {
  if (session.dialect === 'sqlite') return session.rows("select file from pragma_database_list where name = 'main'");
  const client = session.client as Endpoint & { config?: Endpoint };
  const { host = 'localhost', port, socketPath } = session.dialect === 'mysql' ? (client.config ?? {}) : client;
  // A copy of a server has its id too, so the address counts. But every machine has a localhost of its own.
  if (!socketPath && !THIS_MACHINE.test(host)) return [host.toLowerCase(), Number(port)];
  return [Number(port), await session.rows(SERVER_ID[session.dialect]).catch(() => [])];
}

/**
 * Tells databases of one name apart by where they are. No user name or password goes into it. Ask for it last, since
 * a server that refuses to give its id ends the transaction.
 */
export async function databaseMark(session: Session): Promise<string> {
  const place = JSON.stringify(await placeOf(session));
  return createHash('sha256').update(place).digest('hex').slice(0, 16);
}
