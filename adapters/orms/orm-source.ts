import {
  anything,
  isPlainObject,
  isRecord,
  RowcastError,
  satisfying,
  shape,
  tagOf,
} from '../../packages/core/index.js';
import type { TableSource } from '../../packages/table/index.js';
import { postgresJsSource } from '../databases/postgres-js/index.js';
import { drizzleSource, isDrizzleQuery } from './drizzle/index.js';
import { isKysely, isKyselyQuery, kyselySource } from './kysely/index.js';
import { isObjectionQuery, objectionSource } from './objection/index.js';
import { isPrismaModel, prismaSource } from './prisma/index.js';
import { isSequelizeModel, sequelizeSource } from './sequelize/index.js';
import { isTypeormQuery, typeormSource } from './typeorm/index.js';

/** A query of an ORM that keeps its connection private, with the driver's pool or database. */
export interface OrmQuery {
  client: object;
  query: object;
  /** For a compiled Kysely query: the instance or transaction whose plugins and connection it uses. */
  db?: object;
}

/** A Sequelize model, with the options of `findAll`, or a Prisma model, with those of `findMany`. */
export interface ModelQuery {
  model: object;
  options?: object;
}

const checkOrmQuery = shape({ client: anything, query: anything, db: satisfying('a Kysely instance', isKysely) });
const checkModelQuery = shape({
  model: satisfying('a Sequelize model or a Prisma model', (model) => isSequelizeModel(model) || isPrismaModel(model)),
  options: satisfying("an object with findAll's or findMany's options", isRecord),
});

function querySource(query: unknown, client?: unknown, db?: unknown): TableSource | undefined {
  if (isKyselyQuery(query)) return kyselySource(query, client, isKysely(db) ? db : undefined);
  if (db !== undefined) throw new RowcastError('INVALID_SOURCE', 'data.db is only for a Kysely query. Leave it out.');
  if (isDrizzleQuery(query)) return drizzleSource(query, client);
  // These always know their connection, and it may be a transaction's.
  if (isObjectionQuery(query)) return objectionSource(query);
  if (isTypeormQuery(query)) return typeormSource(query);
  if (isPrismaModel(query)) return prismaSource(query);
  return isSequelizeModel(query) ? sequelizeSource(query) : undefined;
}

/** The source of any ORM's query, or `undefined` if `data` is not one. */
export function ormSource(data: object): TableSource | undefined {
  if (tagOf(data) === 'PrismaPromise') {
    const message =
      'rowcast cannot read the arguments of a Prisma query. Pass { model: prisma.order, options } in its place.';
    throw new RowcastError('INVALID_SOURCE', message);
  }
  const bare = querySource(data);
  if (bare || !isPlainObject(data)) return bare;
  if (typeof data.model === 'function' || isPrismaModel(data.model)) {
    checkModelQuery(data, 'data');
    if (isPrismaModel(data.model)) return prismaSource(data.model, data.options as object | undefined);
    if (isSequelizeModel(data.model)) return sequelizeSource(data.model, data.options as object | undefined);
  }
  if (!Object.hasOwn(data, 'query')) return undefined;
  checkOrmQuery(data, 'data');
  const source = querySource(data.query, data.client, data.db) ?? postgresJsSource(Object(data.query));
  if (source) return source;
  const remedy =
    typeof data.query === 'string' ? 'SQL text goes in { client, sql }.' : 'Pass the query without awaiting it.';
  throw new RowcastError('INVALID_SOURCE', `data.query is not a query of Kysely or Drizzle. ${remedy}`);
}
