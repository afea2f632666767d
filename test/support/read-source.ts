import { type Column, type ReadContext, type TableSource, valueTypeAt } from '../../packages/table/index.js';

/** All that a source yields, with each value as its text and, in `types`, its type. */
export async function readSource(source: TableSource, context: Partial<ReadContext> = {}) {
  let columns: readonly Column[] = [];
  const rows: (string | null)[][] = [];
  const types: string[][] = [];
  const lengths: number[] = [];
  for await (const batch of source.batches({ signal: new AbortController().signal, ...context })) {
    columns = batch.columns;
    lengths.push(batch.length);
    for (let row = 0; row < batch.length; row++) {
      const { vectors } = batch;
      rows.push(vectors.map((v) => (v.starts[row] < 0 ? null : v.bytes.toString('utf8', v.starts[row], v.ends[row]))));
      types.push(vectors.map((vector, column) => valueTypeAt(vector, row, columns[column])));
    }
  }
  return { columns, names: columns.map((column) => column.name), rows, types, lengths };
}
