import type { Knex } from 'knex';
import { invalidOption } from '../core/index.js';
import { addExportMethod, type QueryMethod } from './export-method.js';

declare module 'knex' {
  namespace Knex {
    interface QueryBuilder {
      /** Exports the query, as `exportQuery` does. Call `extendKnex` first. */
      exportTo: QueryMethod;
    }
    interface Raw {
      /** Exports the query, as `exportQuery` does. Call `extendKnex` first. */
      exportTo: QueryMethod;
    }
  }
}

/** Each dialect has a subclass, and the method belongs on the class that they share. */
function basePrototype(query: object): object {
  let prototype: object = Object.getPrototypeOf(query);
  while ('toSQL' in Object.getPrototypeOf(prototype)) prototype = Object.getPrototypeOf(prototype);
  return prototype;
}

/**
 * Adds `exportTo` to knex's query builders and raw queries. Give it the function that knex exports, or any instance.
 * Either way it holds for all instances.
 *
 * @example
 * extendKnex(db);
 * await db('orders').where('paid', true).exportTo('orders.xlsx');
 */
export function extendKnex(knex: Knex | ((config: Knex.Config) => unknown)): void {
  if (typeof knex !== 'function' || !('queryBuilder' in knex || 'QueryBuilder' in knex)) {
    invalidOption("extendKnex's argument", 'the knex function or a knex instance', knex);
  }
  // Without a connection, knex loads no driver and opens no pool.
  const instance = 'queryBuilder' in knex ? (knex as Knex) : (knex({ client: 'pg' }) as Knex);
  addExportMethod(basePrototype(instance.queryBuilder()), 'exportTo');
  addExportMethod(basePrototype(instance.raw('')), 'exportTo');
}
