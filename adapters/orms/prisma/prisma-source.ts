import { satisfying, toRowcastError } from '../../../packages/core/index.js';
import { BATCH_BYTES, BATCH_ROWS, type ColumnBatch, type TableSource } from '../../../packages/table/index.js';
import type { Row } from '../../hooks/index.js';
import { batchIsFull } from '../../rows/index.js';
import { type Owner, ownerOf } from './client-of.js';
import { type Args, type Model, propertyOf } from './driver.js';
import { FieldColumn } from './field-column.js';
import { Pager } from './pager.js';
import { readPages } from './read-pages.js';
import { parseSchema, type Table } from './schema.js';
import { Selection, type Visit } from './selection.js';

/** Nothing is known yet of how large the rows are. */
const FIRST_PAGE = 64;
const PAGE_BYTES = 4 * BATCH_BYTES;

/** Prisma checks the other options, but sees only each page's own `skip` and `take`. */
const checkCount = satisfying('a whole number', (count) => count === undefined || Number.isSafeInteger(count));

async function* readModel(
  owner: Owner,
  options: Args,
  selection: Selection,
  pager: Pager,
  signal: AbortSignal,
): AsyncGenerator<ColumnBatch> {
  const known = new Map<string, FieldColumn>();
  let columns: ColumnBatch['columns'] = [];
  let length = 0;
  let bytes = 0;
  let size = FIRST_PAGE;
  const visit: Visit = (name, field, value) => {
    const column = known.get(name) ?? new FieldColumn(name, field);
    known.set(name, column);
    const { builder } = column;
    while (builder.length < length) builder.null();
    bytes -= builder.byteLength;
    if (builder.length === length) column.add(value);
    bytes += builder.byteLength;
  };
  const add = (row: Row | undefined): void => {
    try {
      selection.walk(row, visit, pager.added);
    } catch (error) {
      throw toRowcastError(error, 'CALLBACK_FAILED', 'A computed field of a Prisma extension failed');
    }
  };
  const take = (): ColumnBatch => {
    const all = [...known.values()];
    if (all.length > columns.length) columns = all.map(({ column }) => column);
    for (const { builder } of all) while (builder.length < length) builder.null();
    const batch = { columns, length, vectors: all.map(({ builder }) => builder.finish()) };
    length = bytes = 0;
    return batch;
  };

  for await (const rows of readPages(owner, options, pager, () => size, signal)) {
    let pageBytes = 1;
    for (const [index, row] of rows.entries()) {
      add(row);
      length++;
      if (index < rows.length - 1 && !batchIsFull(length, bytes, known.size)) continue;
      pageBytes += bytes;
      yield take();
    }
    size = Math.min(BATCH_ROWS, size * 4, Math.ceil((rows.length * PAGE_BYTES) / pageBytes)) || size;
  }
  if (known.size > 0) return;
  add(undefined);
  yield take();
}

export function prismaSource(model: Model, options: Args = {}): TableSource {
  for (const key of ['skip', 'take'] as const) checkCount(options[key], `data.options.${key}`);
  const name = model.$name;
  const owner = ownerOf(model);
  const { client } = owner;
  const schema = parseSchema(client._engineConfig.inlineSchema);
  const selection = new Selection(client, schema, name, options);
  const newPager = (): Pager => new Pager(schema.get(name) as Table, client._globalOmit?.[propertyOf(name)]);
  return {
    name,
    discovers: !client._extensions.isEmpty(),
    batches: ({ signal }) => readModel(owner, options, selection, newPager(), signal),
  };
}
