import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';

/** The slice of `mysql2`'s callback API that is used. */
export interface MysqlConnection extends EventEmitter {
  config: Readonly<Record<string, unknown>>;
  stream: Socket;
  threadId: number;
  /** How the driver decodes column names and error messages. */
  clientEncoding: string;
  query(options: object, callback?: (error: Error | null, rows: unknown) => void): MysqlCommand;
  format(sql: string, values?: unknown): string;
  prepare(sql: string, callback: (error: Error | null, statement: { columns: MysqlField[] }) => void): void;
  unprepare(sql: string): void;
  escape(value: unknown): string;
  end(): void;
  destroy(): void;
}

export interface MysqlPool {
  getConnection(callback: (error: Error | null, connection: MysqlConnection & { release(): void }) => void): unknown;
}

/** The promise API wraps an object of the callback API. */
export type MysqlClient =
  | MysqlConnection
  | MysqlPool
  | { pool: MysqlPool }
  | { poolCluster: MysqlPool }
  | { poolNamespace: MysqlPool }
  | { connection: MysqlConnection };

export interface MysqlPacket {
  buffer: Buffer;
  offset: number;
  end: number;
  isEOF(): boolean;
}

/** A command is a state machine: each state takes a packet and gives the next state. */
export type MysqlState = (this: MysqlCommand, packet: MysqlPacket, connection: MysqlConnection) => unknown;

export interface MysqlCommand extends EventEmitter {
  row?: MysqlState;
}

export interface MysqlField {
  name: string;
  /** Where the value is stored. An expression lacks some of these, and which ones depends on the server and its plan. */
  schema: string;
  table: string;
  orgTable: string;
  orgName: string;
  columnType: number;
  columnLength: number;
  characterSet: number;
  flags: number;
  decimals: number;
  /** MariaDB's name for a type that travels as another, such as `uuid`. */
  extendedTypeName?: string;
  extendedFormat?: string;
}

export function destroy(connection: MysqlConnection): void {
  connection.destroy();
  // The driver only ends its own half of the socket, and the server would go on sending.
  connection.stream.destroy();
}

/** Runs SQL of our own, and gives its rows as text whatever the application has configured. */
export function ask(connection: MysqlConnection, sql: string, values: unknown[] = []): Promise<(string | null)[][]> {
  const typeCast = (field: { string(encoding: string): string | null }): string | null => field.string('utf8');
  // An application's queryFormat may not know "?", and the escaper does not depend on it.
  let next = 0;
  const text = sql.replaceAll('?', () => connection.escape(values[next++]));
  return new Promise((resolve, reject) => {
    const options = { sql: text, rowsAsArray: true, nestTables: false, namedPlaceholders: false, typeCast };
    connection.query(options, (error, rows) => (error ? reject(error) : resolve(rows as (string | null)[][])));
  });
}
