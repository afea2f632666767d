import { DAY_MS, MAX_SIGNIFICANT_DIGITS } from '../core/index.js';
import { type CellFormat, type DecodedCell, resolveStyle, type Style } from '../sheet/index.js';
import { BATCH_ROWS, batchRows, type ColumnBatch, type ReadContext, VectorBuilder } from '../table/index.js';
import type { TableRun } from './table.js';

/** Above this an export would turn the whole column into text, to keep digits that a cell never had. */
const MAX_INTEGER = 1e15;
const MAX_FIXED_PLACES = 9;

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

/** The formats that the reader of CSV gives where the text has no sign, unit or separator of its own. */
const BARE_FORMAT = /^(?:General|0(?:\.(0+))?|yyyy-mm-dd(?: hh:mm.*)?|hh:mm.*)$/;

function addCell(builder: VectorBuilder, { type, value, format }: DecodedCell, bare: boolean): void {
  const { style, letters } = lookOf(format);
  const bareFormat = bare ? BARE_FORMAT.exec(format.style.numberFormat ?? '') : null;
  const places = bareFormat?.[1]?.length;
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
  } else if (
    places &&
    places <= MAX_FIXED_PLACES &&
    typeof value === 'number' &&
    Math.abs(value) < 10 ** (MAX_SIGNIFICANT_DIGITS - places)
  ) {
    // The places go along in the digits, as they do from a database.
    builder.value(value.toFixed(places));
    builder.as('decimal');
  } else {
    builder.value(value);
    if (type === 'error') builder.as('error');
    else if (typeof value === 'number' && Math.abs(value) >= MAX_INTEGER) builder.as('float');
  }
  if (style && !bareFormat) builder.style(style);
}

/** A sheet's table as a `TableSource` gives it. Cells have their own types, so every column is `mixed`. With `bare`, plain numbers and dates leave their formats to the export. */
export async function* columnBatches(
  runs: AsyncIterable<TableRun> | Iterable<TableRun>,
  context: ReadContext,
  bare = false,
): AsyncGenerator<ColumnBatch> {
  const builders: VectorBuilder[] = [];
  let first = true;
  let told = 0;
  for await (const { table, rows } of runs) {
    for (const { code, message, count } of table.notes.slice(told))
      context.warn?.(code, message, { count, topic: 'header' });
    told = table.notes.length;
    const columns = table.columns.map(({ name }) => ({ name, type: 'mixed' as const }));
    while (builders.length < columns.length) builders.push(new VectorBuilder('mixed'));
    // Empty cells take room in a batch. But each column has a cost for each batch, so a wide one must not be too short.
    const size = Math.min(BATCH_ROWS, batchRows(columns.length) * 16);
    for (let start = 0; first || start < rows.length; start += size) {
      context.signal.throwIfAborted();
      first = false;
      const batch = rows.slice(start, start + size);
      for (const [index, { cells }] of batch.entries()) {
        for (const cell of cells)
          if (!cell.detail?.uncalculated) addCell(builders[table.slots[cell.column] as number], cell, bare);
        for (const builder of builders) if (builder.length === index) builder.null();
      }
      yield { columns, length: batch.length, vectors: builders.map((builder) => builder.finish()) };
    }
  }
}
