import { fingerprint, type Row } from '../../hooks/index.js';
import { newShape, type Shape } from '../shared/index.js';
import type { Alias, DataSource, Join, QueryRunner } from './driver.js';
import type { Property } from './properties.js';

/** An alias of the query that has columns in the result, with those joined to it. */
export interface EntityNode {
  alias: Alias;
  properties: Property[];
  shape: Shape;
  joined: { join: Join; node: EntityNode }[];
}

/** The shape that holds a property, which may be inside embedded entities, and its key there. */
function place(shape: Shape, path: string): [Shape, string] {
  const [key, ...rest] = path.split('.');
  if (rest.length === 0) return [shape, key];
  const embedded = shape.nested.get(key) ?? newShape(shape.prefix === undefined ? undefined : `${shape.prefix}${key}.`);
  shape.nested.set(key, embedded);
  return place(embedded, rest.join('.'));
}

function nodeOf(alias: Alias, properties: Property[], isMain: boolean): EntityNode {
  const shape = newShape(properties.every(({ isRenamed }) => isRenamed) ? undefined : isMain ? '' : `${alias.name}.`);
  for (const { name, column, isHidden } of properties) {
    if (isHidden) continue;
    const [{ columns }, key] = place(shape, column.propertyPath);
    columns.set(key, [...(columns.get(key) ?? []), name]);
  }
  return { alias, properties, shape, joined: [] };
}

/** The entities that no other holds: the main one, and any whose parent is not selected. */
export function entityTree(
  properties: readonly Property[],
  joins: readonly Join[],
  main: Alias | undefined,
): EntityNode[] {
  const nodes = new Map<string | undefined, EntityNode>();
  for (const alias of new Set(properties.map(({ alias }) => alias))) {
    nodes.set(
      alias.name,
      nodeOf(
        alias,
        properties.filter((property) => property.alias === alias),
        alias.name === main?.name,
      ),
    );
  }
  const roots = new Set(nodes.values());
  for (const join of joins) {
    const node = nodes.get(join.alias.name);
    const parent = nodes.get(join.mapToPropertyParentAlias ?? join.parentAlias);
    const path = join.mapToPropertyPropertyName ?? join.relation?.propertyPath;
    if (!node || !parent || !path) continue;
    const [{ nested }, key] = place(parent.shape, path);
    const stored = join.relation?.isLazy && !join.mapToPropertyPropertyName ? `__${key}__` : key;
    // A relation that is joined twice has room for only one of them.
    if (nested.has(stored)) continue;
    nested.set(stored, node.shape);
    parent.joined.push({ join, node });
    roots.delete(node);
  }
  return [...roots];
}

/** Makes one row's entity, as TypeORM would. `loaded` gets the fingerprint of each value that only TypeORM converted. */
export function hydrate(node: EntityNode, row: Row, loaded: Row, source: DataSource, runner: QueryRunner): Row | null {
  const { alias, properties, shape, joined } = node;
  const children = joined.map(({ node }) => hydrate(node, row, loaded, source, runner));
  if (properties.every(({ name }) => row[name] === null) && children.every((child) => !child)) return null;
  const kind = properties.find(({ column }) => column === alias.metadata.discriminatorColumn);
  const subclass =
    kind && alias.metadata.childEntityMetadatas.find((child) => child.discriminatorValue === row[kind.name]);
  const entity = (subclass ?? alias.metadata).create(runner, { fromDeserializer: true });
  for (const { name, column, isHidden } of properties) {
    if (isHidden) continue;
    const value = source.driver.prepareHydratedValue(row[name], column);
    if (!column.transformer) loaded[name] = fingerprint(value);
    column.setEntityValue(entity, value);
  }
  for (const [index, { join }] of joined.entries()) {
    const child = children[index];
    const value = join.isMany ? (child ? [child] : []) : child;
    if (join.mapToPropertyPropertyName) entity[join.mapToPropertyPropertyName] = value;
    else join.relation?.setEntityValue(entity, value);
  }
  ignoreFields(entity, shape);
  return entity;
}

/** What an entity has before any hook ran is a default, or the store behind an accessor. */
function ignoreFields(entity: unknown, shape: Shape): void {
  for (const [key, value] of Object.entries(entity ?? {})) {
    const nested = shape.nested.get(key);
    if (nested?.prefix === `${shape.prefix}${key}.` && !Array.isArray(value)) ignoreFields(value, nested);
    else if (value !== undefined) shape.ignored.add(key);
  }
}
