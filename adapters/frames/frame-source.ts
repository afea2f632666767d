import { toRowcastError } from '../../packages/core/index.js';
import { BATCH_BYTES, type ColumnBatch, type TableSource } from '../../packages/table/index.js';
import { batchIsFull } from '../rows/index.js';
import { arqueroParts } from './arquero/index.js';
import { arrowParts } from './arrow/index.js';
import { columnObjectParts } from './columns/index.js';
import { danfoParts } from './danfo/index.js';
import { polarsParts } from './polars/index.js';
import { type ColumnFiller, chooseColumns, columnFiller, type FrameOptions } from './shared/index.js';

/** Each knows its library by shape, so that none is ever imported. */
const LIBRARIES = [polarsParts, arrowParts, arqueroParts, danfoParts, columnObjectParts];

/** Columns are filled this many rows at a time, or fewer where rows are large, and then the batch is weighed. */
const MAX_STRIP_ROWS = 64;

function* partBatches(fillers: readonly ColumnFiller[], rows: number): Generator<ColumnBatch> {
  const columns = fillers.map(({ column }) => column);
  let row = 0;
  let strip = 1;
  do {
    const first = row;
    let bytes = 0;
    while (row < rows && !batchIsFull(row - first, bytes, fillers.length)) {
      const end = Math.min(rows, row + strip);
      let added = 0;
      for (const filler of fillers) added += filler.add(row, end);
      strip = added > BATCH_BYTES / 4 ? 1 : Math.min(MAX_STRIP_ROWS, strip * 2);
      bytes += added;
      row = end;
    }
    yield { columns, length: row - first, vectors: fillers.map((filler) => filler.finish()) };
  } while (row < rows);
}

/** The source of a DataFrame of any library that we know, or `undefined` if `data` is not one. */
export function frameSource(data: object, options: FrameOptions = {}): TableSource | undefined {
  const parts = LIBRARIES.reduce<ReturnType<typeof arrowParts>>((found, partsOf) => found ?? partsOf(data), undefined);
  if (!parts) return undefined;
  const { converters = [] } = options;
  return {
    selected: true,
    styled: converters.length > 0,
    async *batches({ signal, wantsValues = false }) {
      let fillers: ColumnFiller[] | undefined;
      let firstRow = 0;
      try {
        for await (const part of parts(signal)) {
          const columns = chooseColumns(part, firstRow, options);
          fillers ??= columns.map((column) => columnFiller(column, converters, wantsValues));
          for (const [position, filler] of fillers.entries()) filler.use(columns[position], firstRow);
          for (const batch of partBatches(fillers, part.length)) {
            signal.throwIfAborted();
            yield batch;
          }
          firstRow += part.length;
        }
      } catch (error) {
        signal.throwIfAborted();
        throw toRowcastError(error, 'SOURCE_FAILED', 'The DataFrame could not be read');
      }
    },
  };
}
