/** The slice of TypeORM that is used. */
export interface ColumnMetadata {
  propertyPath: string;
  databaseName: string;
  type: unknown;
  /** A column that is no property of its entity, such as the foreign key of a relation. */
  isVirtual: boolean;
  transformer?: unknown;
}

export interface EntityMetadata {
  tableName: string;
  columns: readonly ColumnMetadata[];
}

export interface Alias {
  name: string;
  hasMetadata: boolean;
  metadata: EntityMetadata;
  tablePath?: string;
}

export interface QueryRunner {
  isReleased: boolean;
  connect(): Promise<object>;
  release(): Promise<void>;
}

export interface DataSource {
  options: { type: string; timezone?: string };
  driver: { maxAliasLength?: number; prepareHydratedValue(value: unknown, column: ColumnMetadata): unknown };
  logger: { logQuery(sql: string, parameters: unknown[], runner: QueryRunner): void };
  defaultReplicationModeForReads?(): string;
  createQueryRunner(mode: string): QueryRunner;
}

export interface ExpressionMap {
  queryType: string;
  queryEntity: boolean;
  mainAlias?: Alias;
  aliases: readonly Alias[];
  selects: readonly { selection: string; aliasName?: string }[];
  joinAttributes: readonly { relation?: { isManyToOne: boolean; isOneToOne: boolean } }[];
  relationIdAttributes: readonly unknown[];
  relationCountAttributes?: readonly unknown[];
  skip?: number;
  take?: number;
  offset?: number;
  limit?: number;
}

export interface TypeormQuery {
  /** `connection` before TypeORM 1. */
  dataSource?: DataSource;
  connection?: DataSource;
  queryRunner?: QueryRunner;
  expressionMap: ExpressionMap;
  clone(): TypeormQuery;
  select(selection: string): TypeormQuery;
  getQueryAndParameters(): [string, unknown[]];
  buildEscapedEntityColumnSelects(alias: string, metadata: EntityMetadata): { aliasName: string }[];
}
