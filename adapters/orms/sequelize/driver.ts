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
  /** From `minifyAliases`: the names behind `_0`, `_1` and so on. */
  aliasesMapping?: ReadonlyMap<string, string>;
}

/** What runs one statement on one connection. */
export interface Query {
  connection: { query(sql: string): Promise<unknown> };
  options: FindOptions;
  _logQuery(sql: string, debug: () => void, parameters?: unknown[]): () => void;
}

export interface Sequelize {
  dialect: { Query: new (...parameters: never[]) => Query };
  getDialect(): string;
  query(sql: string, options: object): Promise<unknown>;
}

/** The slice of a Sequelize 6 model class that is used. */
export interface Model {
  new (): object;
  sequelize: Sequelize;
  tableName: string;
  primaryKeyAttributes: readonly string[];
  rawAttributes: Readonly<Record<string, { type: { key?: string } } | undefined>>;
  queryInterface: { queryGenerator: { setSearchPath(path: string): string } };
  findAll(options: object): Promise<unknown>;
}
