import { isRecord, toRowcastError } from '../../../packages/core/index.js';
import { hasQueuedQuery, ORIGIN, type ResponseHook, type Row } from '../../hooks/index.js';
import { awaitsResult, driverZone, fillUnseen, flatten, newShape, overrides, type Shape } from '../shared/index.js';
import type { FindOptions, Instance, Model, Query, Selection, Sequelize } from './driver.js';
import { type Intercepted, subclassOf } from './intercept.js';

const isStored = (model: Model, name: string): boolean =>
  (model.rawAttributes[name]?.type.key ?? 'VIRTUAL') !== 'VIRTUAL';

function changesValues({ model, originalAttributes, include = [] }: Selection): boolean {
  const asked = originalAttributes?.map((item) => (Array.isArray(item) ? item[1] : item));
  const isSelected = (name: string): boolean => isStored(model, name) && (asked?.includes(name) ?? true);
  return (
    Object.keys(model.prototype._customGetters).some(isSelected) ||
    ['toJSON', 'get'].some((name) => overrides(model.prototype, name)) ||
    include.some((inner) => inner.as in model.prototype._customGetters || changesValues(inner))
  );
}

function hasAfterFind(model: Model, { hooks }: FindOptions): boolean {
  return Boolean(hooks) && [model, model.sequelize].some(({ options }) => options.hooks?.afterFind?.length);
}

function shapeOf(
  { model, include = [] }: Selection,
  names: readonly string[],
  added: readonly string[],
  prefix = '',
): Shape {
  const shape = newShape(prefix);
  for (const inner of include) shape.nested.set(inner.as, shapeOf(inner, names, added, `${prefix}${inner.as}.`));
  for (const name of [...Object.keys(model.rawAttributes), ...Object.keys(model.prototype._customGetters)]) {
    if (!isStored(model, name)) shape.ignored.add(name);
  }
  for (const name of names.filter((name) => name.startsWith(prefix))) {
    const key = name.slice(prefix.length);
    if (added.includes(name)) shape.ignored.add(key);
    else if (!include.some(({ as }) => key.startsWith(`${as}.`))) shape.columns.set(key, [name]);
  }
  return shape;
}

/** The zone in which dates without one are read, where it is not the process's. */
function zoneOf(sequelize: Sequelize): string | undefined {
  return ['mysql', 'sqlite'].includes(sequelize.getDialect()) ? sequelize.options.timezone : undefined;
}

const isInstance = (value: unknown): value is Instance => isRecord(value) && isRecord(value.dataValues);

/** Sequelize's own `toJSON` passes over that of an included model, which is where such a model hides its secrets. */
function serialise(value: unknown, { include = [] }: Selection): unknown {
  if (Array.isArray(value)) return value.map((item) => serialise(item, { include } as Selection));
  if (!isInstance(value) || overrides(value, 'toJSON') || overrides(value, 'get')) return value;
  const json = value.toJSON() as Row;
  for (const inner of include) {
    const { as } = inner;
    if (json[as] && !(as in value._customGetters)) json[as] = serialise(value.dataValues[as], inner);
  }
  return json;
}

/** Runs getters, `afterFind` and `toJSON`, if the query has any. `added` names columns that are not to be shown. */
export function instanceHook(
  model: Model,
  findOptions: object,
  { query, hookOptions }: Intercepted,
  added: readonly string[],
): ResponseHook | undefined {
  const { options, connection } = query;
  const selection = { ...options, model };
  const ownFindAll = awaitsResult(model, 'findAll');
  if (!ownFindAll && !hasAfterFind(model, options) && (options.raw || !changesValues(selection))) return undefined;
  const maker: Query = Object.create(query, { model: { value: model } });
  const make = (row: Row): unknown =>
    [(maker.handleSelectQuery ?? maker.handleSelectResults)?.call(maker, [{ ...row }])].flat()[0];

  /** A model's own `findAll` may work on the result, so it is called again, with the batch for its result. */
  async function afterFind(found: unknown[]): Promise<unknown[]> {
    const runHooks = async (name: string): Promise<void> => {
      if (name === 'afterFind' && options.hooks) await model.runHooks(name, found, hookOptions);
    };
    if (ownFindAll)
      return [await subclassOf(model, () => found, runHooks).findAll({ ...findOptions, rejectOnEmpty: false })].flat();
    await runHooks('afterFind');
    return found;
  }

  let shape: Shape | undefined;
  const { pool } = model.sequelize.connectionManager;
  return {
    offsetAt: driverZone(zoneOf(model.sequelize)),
    emptyColumns: (columns) => columns.filter(({ name }) => !added.includes(name)),
    isWaiting: () => hasQueuedQuery(connection) || [pool, pool.read, pool.write].some((each) => each?.waiting),
    async run(rows) {
      // Raw rows are flat already, unless they are to be nested.
      shape ??= shapeOf(options.raw && !options.nest ? { model } : selection, Object.keys(rows[0]), added);
      const layout = shape;
      try {
        const origins = new Map(rows.map((row) => [make(row), row]));
        const found = (await afterFind([...origins.keys()])).filter(isRecord);
        const flat = found.map((item) => flatten(serialise(item, selection), layout, { [ORIGIN]: origins.get(item) }));
        if (flat.length > 0) fillUnseen(layout, flat[0]);
        return flat;
      } catch (error) {
        throw toRowcastError(error, 'CALLBACK_FAILED', `A getter or hook of the model ${model.name} failed`);
      }
    },
  };
}
