import { toRowcastError } from '../../../packages/core/index.js';
import type { Row } from '../../hooks/index.js';
import { overrides, settersOf } from '../shared/index.js';
import type { ModelInstance, ObjectionQuery } from './driver.js';

const INSTANCE_HOOKS = [
  '$parseDatabaseJson',
  '$setDatabaseJson',
  '$set',
  '$afterFind',
  '$formatJson',
  '$toJson',
  'toJSON',
];

/** Whether the JSON of the query's models may differ from its rows. If not, no model need be made. */
export function changesRows(query: ObjectionQuery): boolean {
  const model = query.resultModelClass();
  return (
    Boolean(model.getColumnNameMappers()) ||
    model.getVirtualAttributes().length > 0 ||
    Boolean(query._internalSelections?.size) ||
    overrides(query.modelClass(), 'afterFind') ||
    overrides(model, 'fromDatabaseJson') ||
    settersOf(model.prototype).length > 0 ||
    INSTANCE_HOOKS.some((name) => overrides(model.prototype, name))
  );
}

async function afterFind(query: ObjectionQuery, models: ModelInstance[]): Promise<ModelInstance[]> {
  const context = query.context();
  await Promise.all(models.map((model) => model.$afterFind(context)));
  const args = { result: models, context, transaction: query.knex(), items: [], inputItems: [] };
  return ((await query.modelClass().afterFind(args)) as ModelInstance[] | undefined) ?? models;
}

/** Some rows as the application would send them: made into models, passed through the find hooks, and serialised. */
export async function modelRows(query: ObjectionQuery, rows: Row[]): Promise<Row[]> {
  const model = query.resultModelClass();
  try {
    const options = { knex: query.knex() };
    const found = rows.map((row) => model.fromDatabaseJson(row, options));
    for (const name of query._internalSelections ?? []) for (const item of found) Reflect.deleteProperty(item, name);
    const models = query.findOptions().dontCallFindHooks ? found : await afterFind(query, found);
    return models.map((item) => (typeof item.toJSON === 'function' ? item.toJSON() : { ...item }));
  } catch (error) {
    throw toRowcastError(error, 'CALLBACK_FAILED', `A hook of the model ${model.name} failed`);
  }
}
