import { RowcastError } from '../../packages/core/index.js';
import { type Column, type ColumnBatch, VectorBuilder } from '../../packages/table/index.js';
import { inQueryOrder } from './column-order.js';
import { type HookPass, runPass, SourceBatch } from './hook-pass.js';
import { HookedColumn } from './hooked-column.js';
import { processBatches } from './read-ahead.js';
import type { ResponseHook } from './response-hook.js';
import { planPasses, traceKeys } from './trace-columns.js';

/** Adds a column for each key that the hook has not given before. */
function discover(known: HookedColumn[], plan: number[][], source: SourceBatch, passes: readonly HookPass[]): void {
  const isFirst = known.length === 0;
  for (const [index, pass] of passes.entries()) {
    const keys = new Set<string>();
    for (const row of pass.rows) for (const key of Object.keys(row)) keys.add(key);
    const before = new Set(known.filter((column) => column.pass === index).map((column) => column.key));
    const fresh = [...keys].filter((key) => !before.has(key));
    if (fresh.length === 0) continue;
    const traced = traceKeys([...keys], plan[index], source, pass);
    for (const key of fresh) {
      const from = traced.get(key);
      // A later pass only adds the columns that the first could not show.
      if (index > 0 && (from === undefined || plan[0].includes(from))) continue;
      known.push(new HookedColumn(key, index, from, source, pass));
    }
  }
  if (isFirst) known.splice(0, known.length, ...inQueryOrder(known, source.batch.columns));
}

async function runPasses(hook: ResponseHook, plan: number[][], source: SourceBatch): Promise<HookPass[]> {
  const passes: HookPass[] = [];
  for (const shown of plan) passes.push(await runPass(hook, source, shown));
  if (passes.every((pass) => pass.rows.length === passes[0].rows.length)) return passes;
  const message =
    'A result hook drops rows, and the query has several columns of one name, so the rows cannot be matched up. Give each column its own alias.';
  throw new RowcastError('CALLBACK_FAILED', message);
}

/** Without rows, a hook that cannot name its columns is shown a made-up one, to learn what it calls the columns and which it removes. */
async function emptyBatch(hook: ResponseHook, original: readonly Column[]): Promise<ColumnBatch> {
  const plan = planPasses(original);
  const known: HookedColumn[] = [];
  const samples = original.map(({ type }) => (/^(date|timestamp)/.test(type) ? new Date(0) : type === 'text' ? '' : 0));
  const finish = (columns: readonly Column[], length: number): ColumnBatch => {
    const builders = columns.map((column) => new VectorBuilder(column.type));
    if (length > 0) for (const builder of builders) builder.null();
    return { columns, length, vectors: builders.map((builder) => builder.finish()) };
  };
  if (hook.emptyColumns) return finish(hook.emptyColumns(original), 0);
  for (const record of [original.map(() => null), samples]) {
    if (known.length > 0) break;
    const source = new SourceBatch(finish(original, 1), [record]);
    // A hook that cannot take the made-up row has not failed the export.
    discover(known, plan, source, await runPasses(hook, plan, source).catch(() => []));
  }
  return finish(known.length > 0 ? known.map(({ column }) => column) : original, 0);
}

/** Passes batches that have `records` through knex's `postProcessResponse`. */
export async function* postProcess(
  batches: AsyncIterable<ColumnBatch>,
  hook: ResponseHook,
): AsyncGenerator<ColumnBatch> {
  const known: HookedColumn[] = [];
  let original: readonly Column[] = [];
  let columns: readonly Column[] = [];
  let order: number[] | undefined;
  async function process(batch: ColumnBatch): Promise<ColumnBatch | undefined> {
    original = batch.columns;
    if (batch.length === 0) return undefined;
    const plan = planPasses(original);
    const source = new SourceBatch(batch);
    const passes = await runPasses(hook, plan, source);
    discover(known, plan, source, passes);
    if (known.length === 0) return undefined;
    if (known.length > columns.length) {
      if (columns.length > 0) order = inQueryOrder(known, original).map((column) => known.indexOf(column));
      columns = known.map(({ column }) => column);
    }
    const vectors = known.map((column) => column.vector(source, passes[column.pass], hook));
    return { columns, length: passes[0].rows.length, vectors, order };
  }
  for await (const batch of processBatches(batches, process, hook.isWaiting)) if (batch) yield batch;
  if (known.length === 0) yield await emptyBatch(hook, original);
}
