import { RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { Model, Query } from './driver.js';

/** A statement that Sequelize is about to send. It keeps the connection until `finish` is called. */
export interface Intercepted {
  query: Query;
  sql: string;
  params: unknown[] | undefined;
  finish(): void;
}

/** A subclass, such as `scope()` makes, whose selects go to `run` and never reach the driver. */
function intercepting(model: Model, run: (query: Query, sql: string, params?: unknown[]) => Promise<void>): Model {
  const { sequelize, queryInterface } = model;
  class Query extends sequelize.dialect.Query {
    run(sql: string, params?: unknown[]): Promise<void> {
      return run(this, sql, params);
    }
  }
  const diverted = Object.create(sequelize, {
    dialect: { value: Object.create(sequelize.dialect, { Query: { value: Query } }) },
  });
  // Once the connection is back, findAll must not go on to hooks that would take the result for empty.
  const query = (sql: string, options: object): Promise<never> =>
    diverted.query(sql, options).then(() => new Promise(() => {}));
  const select = (...parameters: unknown[]): unknown =>
    Reflect.get(queryInterface, 'select').apply(
      Object.create(queryInterface, { sequelize: { value: { query } } }),
      parameters,
    );
  // Hooks run on the subclass too, and a query that one of them makes through `this` must not be taken for ours.
  const subclass = class extends model {};
  Object.defineProperty(subclass, 'name', { value: model.name });
  Object.defineProperty(subclass, 'runHooks', { value: Reflect.get(model, 'runHooks').bind(model) });
  return Object.defineProperty(subclass, 'queryInterface', {
    value: Object.create(queryInterface, { select: { value: select } }),
  });
}

/** Runs the real `findAll`, so that scopes, hooks, paranoid clauses, replicas and the transaction all hold. */
export function intercept(model: Model, options: object): Promise<Intercepted> {
  return new Promise((resolve, reject) => {
    const run = (query: Query, sql: string, params?: unknown[]): Promise<void> =>
      new Promise((finish) => resolve({ query, sql, params, finish }));
    intercepting(model, run)
      .findAll(options)
      .then(
        () =>
          reject(
            new RowcastError('UNSUPPORTED', `${model.name}.findAll ran no statement. Pass its result to exportRows.`),
          ),
        (error) => {
          const lost = /^Sequelize(Connection|Host|AccessDenied|InvalidConnection)/.test(error?.name);
          reject(toRowcastError(error, lost ? 'CONNECTION_FAILED' : 'QUERY_FAILED', 'Sequelize cannot run the query'));
        },
      );
  });
}
