import { isRecord, RowcastError, toRowcastError } from '../../../packages/core/index.js';
import type { ColumnBatch } from '../../../packages/table/index.js';
import { postProcess, type Row } from '../../hooks/index.js';
import type { Field, Query, Transform } from './driver.js';

/** `json`, `jsonb` and their arrays. */
const JSON_TYPES = [114, 3802, 199, 3807];

/** The transforms that the query's rows would go through, if there are any. */
export function transformOf(query: Query): Transform | undefined {
  const transform = query.untransformed ? undefined : query.handler.options?.transform;
  return transform?.value.from || transform?.row.from ? transform : undefined;
}

function changesRows({ value, row }: Transform, fields: readonly Field[]): boolean {
  return Boolean(row.from) || !value.from?.keys || fields.some(({ type }) => JSON_TYPES.includes(type));
}

function apply({ value, row }: Transform, fields: ReadonlyMap<string, Field>, given: Row, asArray: boolean): Row {
  let made: unknown = given;
  try {
    if (value.from) for (const [key, field] of fields) given[key] = value.from(given[key], field);
    if (row.from) made = row.from(asArray ? Object.values(given) : given);
  } catch (error) {
    throw toRowcastError(error, 'CALLBACK_FAILED', 'The transform of postgres.js failed');
  }
  if (isRecord(made)) return made;
  if (Array.isArray(made)) return { ...made } as Row;
  throw new RowcastError('CALLBACK_FAILED', 'The transform.row of postgres.js must give an object for each row.');
}

/** Passes batches that have `records` through the application's transforms. Rows that are arrays go by position. */
export async function* transformed(
  batches: AsyncGenerator<ColumnBatch>,
  transform: Transform,
  cursor: { fields: readonly Field[] },
  asArrays: boolean,
): AsyncGenerator<ColumnBatch> {
  try {
    const first = await batches.next();
    if (first.done) return;
    const { fields } = cursor;
    const keyed = (batch: ColumnBatch): ColumnBatch =>
      asArrays ? { ...batch, columns: batch.columns.map((column, at) => ({ ...column, name: `${at}` })) } : batch;
    const all = async function* (change = (batch: ColumnBatch) => batch): AsyncGenerator<ColumnBatch> {
      yield change(first.value);
      for await (const batch of batches) yield change(batch);
    };
    if (!changesRows(transform, fields)) return yield* all();
    const byKey = new Map(fields.map((field, at) => [asArrays ? `${at}` : field.name, field]));
    let made: Row[] = [];
    const run = async (rows: Row[]): Promise<Row[]> => {
      made = rows.map((row) => apply(transform, byKey, row, asArrays));
      return made;
    };
    const offsetAt = (date: Date): number => date.getTimezoneOffset() * -60_000;
    for await (const batch of postProcess(all(keyed), { run, offsetAt })) {
      const records = made.slice(0, batch.length).map((row) => batch.columns.map(({ name }) => row[name] ?? null));
      const columns = asArrays
        ? batch.columns.map((column) => ({ ...column, name: fields[Number(column.name)]?.name ?? column.name }))
        : batch.columns;
      yield { ...batch, columns, records };
    }
  } finally {
    await batches.return(undefined);
  }
}
