/** The slice of `@duckdb/node-api` that is used. */
export interface DuckdbInstance {
  connect(): Promise<DuckdbConnection>;
}

export interface DuckdbConnection {
  extractStatements(sql: string): Promise<{ count: number; prepare(index: number): Promise<DuckdbStatement> }>;
  runAndReadAll(sql: string): Promise<{ getRows(): unknown[][] }>;
  interrupt(): void;
  closeSync(): void;
}

export interface DuckdbStatement {
  statementType: number;
  columnCount: number;
  columnName(index: number): string;
  bind(values: object): void;
  stream(): Promise<DuckdbResult>;
  destroySync(): void;
}

interface Described {
  returnType: number;
  columnNames(): string[];
  columnTypes(): DuckdbType[];
}

export interface DuckdbResult extends Described {
  fetchChunk(): Promise<DuckdbChunk | null>;
  /** Only the result of `run` has these two. */
  chunkCount?: number;
  getChunk?(index: number): DuckdbChunk;
  closeSync?(): void;
}

/** What `runAndRead` and its kin give. It keeps the rows that it has read. */
export interface DuckdbReader extends Described {
  currentRowCount: number;
  readUntil(rows: number): Promise<void>;
  value(column: number, row: number): unknown;
}

export interface DuckdbChunk {
  rowCount: number;
  getColumnVector(column: number): { getItem(row: number): unknown };
  reset?(): void;
}

export interface DuckdbType {
  typeId: number;
  alias?: string;
  /** Of a decimal. */
  width?: number;
  scale?: number;
  /** Of a list, an array or a map. */
  valueType?: DuckdbType;
  keyType?: DuckdbType;
  /** Of a struct. */
  entryNames?: readonly string[];
  entryTypes?: readonly DuckdbType[];
  /** Of a union. */
  memberTags?: readonly string[];
  memberTypes?: readonly DuckdbType[];
}

/** The members of the driver's value classes. A value has those of its type. */
export interface DuckdbValue {
  months: number;
  days: number;
  seconds: bigint;
  millis: bigint;
  micros: bigint;
  nanos: bigint;
  bytes: Uint8Array;
  items?: readonly unknown[];
  entries: Readonly<Record<string, unknown>> | readonly { key: unknown; value: unknown }[];
  tag: string;
  value: unknown;
  type?: DuckdbType;
}

/** `ResultReturnType`. */
export const RETURNS = { invalid: 0, rows: 3 };
