import type { Alias, ColumnMetadata, DataSource, TypeormQuery } from './driver.js';

/** An entity's column in a result. */
export interface Property {
  name: string;
  /** Set for a column that is no property, such as a foreign key, unless the query names it. */
  isHidden?: boolean;
  column: ColumnMetadata;
  alias: Alias;
  /** Whether the query gives it an alias of its own, as for `getRawMany`. */
  isRenamed?: boolean;
}

function generatedAlias(query: TypeormQuery, source: DataSource, alias: Alias, column: ColumnMetadata): string {
  const plain = `${alias.name}_${column.databaseName}`;
  if (plain.length <= (source.driver.maxAliasLength || Infinity)) return plain;
  const alone = query.clone().select(`${alias.name}.${column.propertyPath}`);
  return alone.buildEscapedEntityColumnSelects(alias.name, alias.metadata)[0].aliasName;
}

/** The properties behind the result's column names. Those of a joined entity are named `alias.property`. */
export function propertiesOf(query: TypeormQuery, source: DataSource): Map<string, Property> {
  const { aliases, mainAlias, selects } = query.expressionMap;
  const properties = new Map<string, Property>();
  const ownNames = new Set(selects.map(({ aliasName }) => aliasName));
  for (const alias of aliases.filter(({ hasMetadata }) => hasMetadata)) {
    for (const column of alias.metadata.columns) {
      const path = `${alias.name}.${column.propertyPath}`;
      const named = selects.filter(({ selection }) => selection === path);
      for (const { aliasName: name } of named) if (name) properties.set(name, { name, column, alias, isRenamed: true });
      const generated = generatedAlias(query, source, alias, column);
      const name = alias.name === mainAlias?.name ? column.propertyPath : path;
      if (ownNames.has(generated)) continue;
      properties.set(generated, { name, column, alias, isHidden: column.isVirtual && named.length === 0 });
    }
  }
  return properties;
}
