import type { Command } from 'commander';
import type { Relation, TableColumn } from '../../../adapters/databases/shared/index.js';
import { messageOf } from '../../core/index.js';
import type { OpenSession } from '../../dump/database/index.js';
import { databaseUrl, URL_HELP } from '../database-url.js';
import { repeated } from '../flag-values.js';
import { stopSignal } from '../stop-signal.js';
import { joinName } from '../table-name.js';
import { oneLine } from '../text.js';

interface TablesFlags {
  schema?: string[];
  columns?: boolean;
  json?: boolean;
}

interface Listed {
  /** As `--table` takes it. */
  table: string;
  schema: string;
  name: string;
  kind: Relation['kind'] | 'partition';
  columns?: { name: string; type: string }[];
}

/** SQLite cannot describe a view whose table is gone, and that must not hide all the others. */
async function columnsOf(open: OpenSession, relations: readonly Relation[]): Promise<TableColumn[][]> {
  const { session, engine } = open;
  if (session.dialect !== 'sqlite') return engine.columns(session, relations);
  const lists: TableColumn[][] = [];
  for (const relation of relations) {
    const [columns = []] = await engine.columns(session, [relation]).catch((error: unknown) => {
      session.signal.throwIfAborted();
      console.error(oneLine(`warning: The columns of ${relation.name} cannot be listed. ${messageOf(error)}`));
      return [];
    });
    lists.push(columns);
  }
  return lists;
}

async function listTables(url: string, flags: TablesFlags): Promise<Listed[]> {
  const signal = stopSignal();
  const [{ openSession }, { relationsInScope }] = await Promise.all([
    import('../../dump/database/index.js'),
    import('../../dump/run/index.js'),
  ]);
  const { session, engine, close } = await openSession(url, signal);
  try {
    await engine.prepare?.(session);
    const catalog = await engine.catalog(session, flags.schema);
    const relations = relationsInScope(catalog, flags.schema);
    const columns = flags.columns ? await columnsOf({ session, engine }, relations) : undefined;
    return relations.map(({ schema, name, kind, parent }, index) => ({
      table: joinName(schema === catalog.defaultSchema ? [name] : [schema, name]),
      schema,
      name,
      kind: parent === undefined ? kind : 'partition',
      columns: columns?.[index].map(({ name, type }) => ({ name, type })),
    }));
  } finally {
    await close();
  }
}

async function runTables(url: string | undefined, flags: TablesFlags): Promise<void> {
  const tables = await listTables(databaseUrl(url), flags);
  if (flags.json) return console.log(JSON.stringify(tables, undefined, 2));
  if (tables.length === 0) return console.error('There are no tables or views.');
  const rows = tables.flatMap(({ table, kind, columns = [] }) => [
    [table, kind],
    ...columns.map(({ name, type }) => [`  ${name}`, type]),
  ]);
  const width = rows.reduce((widest, [name]) => Math.max(widest, name.length), 0);
  console.log(rows.map(([name, kind]) => oneLine(`${name.padEnd(width)}  ${kind}`).trimEnd()).join('\n'));
}

export function addTablesCommand(program: Command): void {
  program
    .command('tables')
    .description("list a database's tables and views, by the names that export --table takes")
    .argument('[url]', URL_HELP)
    .option('--schema <name>', 'list only this schema, which in MySQL is a database; repeatable', repeated)
    .option('--columns', "also list each table's columns and their types")
    .option('--json', 'print the list as JSON')
    .action(runTables);
}
