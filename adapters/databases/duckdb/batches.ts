import { BATCH_BYTES, batchRows, type ColumnBatch, VectorBuilder } from '../../../packages/table/index.js';
import { noResultSet, queryFailed } from '../shared/index.js';
import { type DuckdbChunk, type DuckdbReader, type DuckdbResult, RETURNS } from './driver.js';
import type { Zone } from './scalars.js';
import { adderFor, toColumn } from './values.js';

/** Reads chunks until `next` has no more. A chunk of long values gives several batches. */
export async function* batchesOf(
  result: DuckdbResult | DuckdbReader,
  next: () => Promise<DuckdbChunk | null>,
  zone?: Zone,
): AsyncGenerator<ColumnBatch> {
  if (result.returnType !== RETURNS.rows) throw noResultSet();
  const types = result.columnTypes();
  const columns = result.columnNames().map((name, at) => toColumn(name, types[at]));
  const builders = columns.map(({ type }) => new VectorBuilder(type));
  const adders = types.map((type) => adderFor(type, zone));
  const capacity = batchRows(columns.length);
  const take = (): ColumnBatch => {
    const [{ length }] = builders;
    return { columns, length, vectors: builders.map((builder) => builder.finish()), validText: true };
  };
  let isEmpty = true;
  for (let chunk = await next(); chunk?.rowCount; chunk = await next()) {
    const { rowCount } = chunk;
    const vectors = columns.map((_, at) => chunk.getColumnVector(at));
    for (let row = 0; row < rowCount; row++) {
      let size = 0;
      for (let at = 0; at < vectors.length; at++) {
        const value = vectors[at].getItem(row);
        if (value === null) builders[at].null();
        else adders[at](builders[at], value, zone);
        size += builders[at].byteLength;
      }
      if (builders[0].length < capacity && size < BATCH_BYTES) continue;
      isEmpty = false;
      yield take();
    }
    // The garbage collector does not see how much native memory a chunk holds.
    chunk.reset?.();
  }
  if (result.returnType === RETURNS.invalid)
    throw queryFailed(new Error('DuckDB ended the result before its last row.'));
  if (isEmpty || builders[0].length > 0) yield take();
}
