import type { Row } from '../../hooks/index.js';
import type { KnexClient, KnexQuery } from '../knex/index.js';

export interface ModelInstance {
  $afterFind(context: unknown): unknown;
  toJSON(): Row;
}

export interface ModelClass {
  name: string;
  prototype: object;
  getTableName(): string;
  getColumnNameMappers(): unknown;
  getVirtualAttributes(): readonly string[];
  fromDatabaseJson(row: Row, options: object): ModelInstance;
  afterFind(args: object): unknown;
}

export interface KnexBuilder extends KnexQuery {
  limit(rows: number): KnexBuilder;
}

/** The slice of Objection's query builder that is used. */
export interface ObjectionQuery {
  /** Properties that Objection selects for itself, and takes out of the result. */
  _internalSelections?: ReadonlySet<string>;
  clone(): ObjectionQuery;
  execute(): Promise<unknown>;
  toKnexQuery(): KnexBuilder;
  onBuildKnex(hook: (knexBuilder: KnexBuilder, builder: ObjectionQuery) => void): ObjectionQuery;
  modelClass(): ModelClass;
  resultModelClass(): ModelClass;
  context(): { runAfter?: unknown };
  findOptions(): { dontCallFindHooks?: boolean };
  knex(): { client: KnexClient };
  isFind(): boolean;
  hasWithGraph(): boolean;
  has(operation: string): boolean;
}
