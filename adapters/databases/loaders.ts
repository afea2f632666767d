import { mysqlLoader } from './mysql/index.js';
import { postgresLoader } from './postgres/index.js';
import type { Dialect, Loader } from './shared/index.js';
import { sqliteLoader } from './sqlite/index.js';

export const LOADERS: Readonly<Partial<Record<Dialect, Loader>>> = {
  postgres: postgresLoader,
  mysql: mysqlLoader,
  sqlite: sqliteLoader,
};
