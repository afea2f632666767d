/** The slice of TypeORM that is used. */
export interface ColumnMetadata {
  propertyName: string;
  propertyPath: string;
  databaseName: string;
  type: unknown;
  /** A column that is no property of its entity, such as the foreign key of a relation. */
  isVirtual: boolean;
  transformer?: unknown;
  setEntityValue(entity: object, value: unknown): void;
}

export interface EntityMetadata {
  tableName: string;
  target: unknown;
  columns: readonly ColumnMetadata[];
  allEmbeddeds: readonly { type: unknown; columns: readonly ColumnMetadata[] }[];
  afterLoadListeners: readonly unknown[];
  /** These three belong to single table inheritance. */
  childEntityMetadatas: readonly EntityMetadata[];
  discriminatorColumn?: ColumnMetadata;
  discriminatorValue?: unknown;
  create(runner: QueryRunner, options: object): Record<string, unknown>;
}

export interface Join {
  alias: Alias;
  parentAlias?: string;
  isMany: boolean;
  /** These two are set by `leftJoinAndMapOne` and its like. */
  mapToPropertyParentAlias?: string;
  mapToPropertyPropertyName?: string;
  relation?: {
    isManyToOne: boolean;
    isOneToOne: boolean;
    isLazy: boolean;
    propertyPath: string;
    setEntityValue(entity: object, value: unknown): void;
  };
}

interface Pool {
  waitingCount?: number;
  _connectionQueue?: { length: number };
}

export interface Alias {
  name: string;
  hasMetadata: boolean;
  metadata: EntityMetadata;
  tablePath?: string;
}

export interface QueryRunner {
  isReleased: boolean;
  broadcaster: { broadcast(event: 'Load', metadata: EntityMetadata, entities: object[]): Promise<void> };
  connect(): Promise<object>;
  release(): Promise<void>;
}

export interface DataSource {
  options: { type: string; timezone?: string };
  subscribers: readonly { afterLoad?: unknown; listenTo?(): unknown }[];
  driver: {
    maxAliasLength?: number;
    /** The pools: `pool` on MySQL, and the others on PostgreSQL. */
    pool?: Pool;
    master?: Pool;
    slaves?: readonly Pool[];
    prepareHydratedValue(value: unknown, column: ColumnMetadata): unknown;
  };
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
  joinAttributes: readonly Join[];
  callListeners: boolean;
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
