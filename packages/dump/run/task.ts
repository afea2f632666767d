import { z } from 'zod';
import { type Dialect, qualifiedName, type TableName } from '../../../adapters/databases/shared/index.js';
import { plainFileName } from '../manifest.js';
import type { Settings } from '../options.js';
import { bindAnyPeriod, type Statement } from '../period/index.js';
import { momentSchema } from './moment.js';
import { selectItem } from './own-values.js';
import { spellingsOf } from './select-tables.js';

/** One table or query to write. It holds no SQL and no secret, so that it can go through a queue. */
export const taskSchema = z.object({
  file: plainFileName,
  /** As people call it. */
  label: z.string(),
  name: z.string(),
  kind: z.enum(['table', 'view', 'query']),
  moment: momentSchema.optional(),
  /** Absent for a query. */
  table: z
    .object({
      schema: z.string(),
      only: z.boolean(),
      /** The tables that it is a partition of. Their options hold for it too. */
      parents: z.array(z.object({ schema: z.string(), name: z.string() })).optional(),
      without: z.array(z.int()),
      columns: z.array(z.object({ name: z.string(), type: z.string() })),
      omitted: z.array(z.string()),
    })
    .optional(),
});

export type Task = z.output<typeof taskSchema>;

/** A bare name covers that table in every schema, so that a column to leave out cannot slip through. */
export function optionsFor(
  table: TableName & { parents?: readonly TableName[] },
  settings: Settings,
): Settings['tables'][string][] {
  const keys = new Set([...(table.parents ?? []), table].flatMap(spellingsOf));
  return [...keys].flatMap((key) => (Object.hasOwn(settings.tables, key) ? [settings.tables[key]] : []));
}

/** The entries of `tables` or `queries` that speak of a task, the most exact one last. */
export function entriesFor(
  { name, table }: Task,
  settings: Settings,
): Pick<Settings['tables'][string], 'options' | 'minRows'>[] {
  return table ? optionsFor({ ...table, name }, settings) : [settings.queries[name]];
}

export function conditionsFor({ name, table }: Task, settings: Settings): string[] {
  if (!table) return [];
  // The line break ends a comment that the condition may end with.
  const own = optionsFor({ ...table, name }, settings).flatMap(({ where }) => (where ? `(${where}\n)` : []));
  return table.without.length > 0 ? [...own, `tableoid not in (${table.without.join(', ')})`] : own;
}

/** The SQL with the period's placeholders still in it. */
export function sqlFor(task: Task, dialect: Dialect, settings: Settings): Statement {
  const { name, table } = task;
  if (!table) return { sql: settings.queries[name].sql, params: settings.queries[name].params };
  const columns = table.columns.map((column) => selectItem(column, dialect, settings)).join(', ');
  const from = `${table.only ? 'only ' : ''}${qualifiedName(dialect, { schema: table.schema, name })}`;
  const conditions = conditionsFor(task, settings);
  return {
    sql: `select ${columns || 1} from ${from}${conditions.length > 0 ? ` where ${conditions.join(' and ')}` : ''}`,
  };
}

/** A statement that reads what the task reads, for the database to plan. Its rows are not those of the run's period. */
export function statementFor(task: Task, dialect: Dialect, settings: Settings): Statement {
  return bindAnyPeriod(sqlFor(task, dialect, settings), dialect);
}
