import { DAY_MS } from '../core/index.js';
import { type CellFormat, type DecodedCell, resolveStyle, type Style } from '../sheet/index.js';
import { BATCH_ROWS, type ColumnBatch, type ReadContext, VectorBuilder } from '../table/index.js';
import type { TableRun } from './table.js';

/** Above this an export would turn the whole column into text, to keep digits that a cell never had. */
const MAX_INTEGER = 1e15;

interface Look {
  style: Style | undefined;
  /** The format's letters, without its literal text. */
  letters: string;
}

const looks = new WeakMap<CellFormat, Look>();

/** The new table has a look of its own. Only the number format goes along, since it says what a number means. */
function lookOf(format: CellFormat): Look {
  const { numberFormat } = format.style;
  let look = looks.get(format);
  if (!look) {
    const letters = numberFormat?.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '') ?? '';
    look = { style: numberFormat === undefined ? undefined : resolveStyle({ numberFormat }), letters };
    looks.set(format, look);
  }
  return look;
}

function addCell(builder: VectorBuilder, { type, value, format }: DecodedCell): void {
  const { style, letters } = lookOf(format);
  if (value instanceof Date) {
    const day = value.getTime() / DAY_MS;
    const dateOnly = Number.isInteger(day) && !/[hs]/i.test(letters);
    if (dateOnly) builder.date(day);
    else builder.timestamp(value.getTime());
    builder.as(dateOnly ? 'date' : 'timestamp');
  } else if (type === 'time' && Math.abs(value as number) * DAY_MS < MAX_INTEGER) {
    const milliseconds = Math.round((value as number) * DAY_MS);
    builder.time(milliseconds);
    builder.as(milliseconds >= 0 && milliseconds < DAY_MS && !letters.includes('[') ? 'time' : 'duration');
  } else {
    builder.value(value);
    if (type === 'error') builder.as('error');
    else if (typeof value === 'number' && Math.abs(value) >= MAX_INTEGER) builder.as('float');
  }
  if (style) builder.style(style);
}

/** A sheet's table as a `TableSource` gives it. Cells have their own types, so every column is `mixed`. */
export async function* columnBatches(
  runs: AsyncIterable<TableRun> | Iterable<TableRun>,
  { signal }: ReadContext,
): AsyncGenerator<ColumnBatch> {
  const builders: VectorBuilder[] = [];
  let first = true;
  for await (const { table, rows } of runs) {
    const columns = table.columns.map(({ name }) => ({ name, type: 'mixed' as const }));
    while (builders.length < columns.length) builders.push(new VectorBuilder('mixed'));
    for (let start = 0; first || start < rows.length; start += BATCH_ROWS) {
      signal.throwIfAborted();
      first = false;
      const batch = rows.slice(start, start + BATCH_ROWS);
      for (const [index, { cells }] of batch.entries()) {
        for (const cell of cells)
          if (!cell.detail?.uncalculated) addCell(builders[table.slots[cell.column] as number], cell);
        for (const builder of builders) if (builder.length === index) builder.null();
      }
      yield { columns, length: batch.length, vectors: builders.map((builder) => builder.finish()) };
    }
  }
}
