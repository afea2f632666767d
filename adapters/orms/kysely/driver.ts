/** What Kysely's `compile()` gives. */
export interface CompiledQuery {
  sql: string;
  parameters: readonly unknown[];
  query: { kind: string; returning?: unknown; from?: { froms: readonly TableNode[] } };
}

export interface TableNode {
  /** Set where the table has an alias. */
  node?: TableNode;
  table?: { identifier: { name: string } };
}

interface KyselyPlugin {
  transformQuery(args: { node: unknown }): unknown;
  transformResult(args: { result: { rows: Record<string, unknown>[] } }): Promise<unknown>;
}

/** The slice of Kysely's query builders that is used. */
export interface KyselyBuilder {
  compile(): CompiledQuery;
  execute(): Promise<unknown>;
  withPlugin(plugin: KyselyPlugin): KyselyBuilder;
  select?(column: string): KyselyBuilder;
  returning?(column: string): KyselyBuilder;
}
