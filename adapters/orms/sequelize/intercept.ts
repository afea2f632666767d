import { RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { Model, Query } from './driver.js';

/** A statement that Sequelize is about to send. It keeps the connection until `finish` is called. */
export interface Intercepted {
  query: Query;
  sql: string;
  params: unknown[] | undefined;
  /** The object that the find hooks were given. */
  hookOptions: unknown;
  finish(): void;
}

/** A subclass, such as `scope()` makes, with its own ways to select and to run hooks. */
export function subclassOf(
  model: Model,
  select: (...parameters: unknown[]) => unknown,
  runHooks: Model['runHooks'],
): Model {
  return Object.defineProperties(class extends model {}, {
    name: { value: model.name },
    runHooks: { value: runHooks },
    queryInterface: { value: Object.create(model.queryInterface, { select: { value: select } }) },
  });
}

/** A model whose selects go to `run` and never reach the driver. */
function intercepting(
  model: Model,
  run: (query: Query, sql: string, params?: unknown[]) => Promise<void>,
  runHooks: Model['runHooks'],
): Model {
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
  return subclassOf(model, select, runHooks);
}

/** Runs the real `findAll`, so that scopes, hooks, paranoid clauses, replicas and the transaction all hold. */
export function intercept(model: Model, options: object): Promise<Intercepted> {
  return new Promise((resolve, reject) => {
    let hookOptions: unknown;
    // Hooks run on the model itself, so that a query that one makes through `this` is not taken for ours.
    const runHooks = (name: string, given: unknown): Promise<void> => {
      hookOptions = given;
      return model.runHooks(name, given);
    };
    const run = (query: Query, sql: string, params?: unknown[]): Promise<void> =>
      new Promise((finish) => resolve({ query, sql, params, hookOptions, finish }));
    intercepting(model, run, runHooks)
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
