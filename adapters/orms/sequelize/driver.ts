/** The attributes of one model in a statement. */
export interface Selection {
  model: Model;
  /** Those that were asked for, each a name or an expression with its alias. */
  originalAttributes?: readonly unknown[];
  include?: readonly Include[];
}

export interface Include extends Selection {
  as: string;
  separate?: boolean;
}

/** Find options, as Sequelize has filled them in by the time that it runs a statement. */
export interface FindOptions extends Selection {
  transaction?: unknown;
  searchPath?: string;
  raw?: boolean;
  nest?: boolean;
  hooks?: boolean;
  /** From `minifyAliases`: the names behind `_0`, `_1` and so on. */
  aliasesMapping?: ReadonlyMap<string, string>;
}

/** What runs one statement on one connection. */
export interface Query {
  connection: { query(sql: string): Promise<unknown> };
  options: FindOptions;
  /** Makes instances of rows. It goes by one of these names. */
  handleSelectQuery?(rows: object[]): unknown;
  handleSelectResults?(rows: object[]): unknown;
  /** Only on SQLite. */
  applyParsers?(declaredType: string, value: unknown): unknown;
  _logQuery(sql: string, debug: () => void, parameters?: unknown[]): () => void;
}

interface Hooked {
  hooks?: { afterFind?: readonly unknown[] };
}

interface Pool {
  waiting?: number;
}

export interface Instance {
  _customGetters: object;
  dataValues: Record<string, unknown>;
  toJSON(): unknown;
}

export interface Sequelize {
  options: Hooked & { timezone?: string; quoteIdentifiers?: boolean };
  /** With replicas, there is a pool for each role. */
  connectionManager: { pool: Pool & { read?: Pool; write?: Pool } };
  dialect: { Query: new (...parameters: never[]) => Query };
  getDialect(): string;
  query(sql: string, options: object): Promise<unknown>;
}

/** The slice of a Sequelize 6 model class that is used. */
export interface Model {
  new (): { _customGetters: object };
  prototype: { _customGetters: object };
  options: Hooked;
  sequelize: Sequelize;
  tableName: string;
  primaryKeyAttributes: readonly string[];
  rawAttributes: Readonly<Record<string, { type: { key?: string } } | undefined>>;
  queryInterface: { queryGenerator: { setSearchPath(path: string): string } };
  runHooks(name: string, ...parameters: unknown[]): Promise<void>;
  findAll(options: object): Promise<unknown>;
}
