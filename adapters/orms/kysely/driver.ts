/** What Kysely's `compile()` gives. */
export interface CompiledQuery {
  sql: string;
  parameters: readonly unknown[];
  queryId?: unknown;
  query: { kind: string; returning?: unknown; from?: { froms: readonly TableNode[] } };
}

export interface TableNode {
  /** Set where the table has an alias. */
  node?: TableNode;
  table?: { identifier: { name: string } };
}

export interface KyselyPlugin {
  transformQuery(args: { node: unknown }): unknown;
  transformResult(args: { result: { rows: Record<string, unknown>[] }; queryId?: unknown }): Promise<unknown>;
}

export interface Executor {
  plugins: readonly KyselyPlugin[];
  withoutPlugins(): Executor;
}

/** The slice of a Kysely instance or transaction that is used. */
export interface Kysely {
  getExecutor(): Executor;
  withoutPlugins(): Kysely;
  selectFrom(table: string): KyselyBuilder;
}

/** The slice of Kysely's query builders that is used. */
export interface KyselyBuilder {
  compile(): CompiledQuery;
  execute(): Promise<unknown>;
  withPlugin(plugin: KyselyPlugin): KyselyBuilder;
}
