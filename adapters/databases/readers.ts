import type { ColumnBatch, ReadContext } from '../../packages/table/index.js';
import { readMysql } from './mysql/index.js';
import { readPostgres } from './postgres/index.js';
import type { Dialect, SqlQuery } from './shared/index.js';
import { readSqlite } from './sqlite/index.js';

type Reader = (query: SqlQuery<never>, context: ReadContext) => AsyncGenerator<ColumnBatch>;

export const READERS: Readonly<Record<Dialect, Reader>> = {
  postgres: readPostgres,
  mysql: readMysql,
  sqlite: readSqlite,
};
