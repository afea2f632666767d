import { readUntilAborted } from '../../rows/index.js';
import { type FramePart, type FrameParts, hasMethods } from '../shared/index.js';
import { arrowColumn } from './arrow-column.js';
import type { ArrowField } from './arrow-type.js';
import type { ArrowColumn } from './chunk.js';

/** A `Table` of either library, or a `RecordBatch`. */
export interface ArrowTable {
  schema: { fields: readonly ArrowField[] };
  numRows: number;
  batches?: readonly ArrowTable[];
  getChildAt(index: number): ArrowColumn | null;
}

interface ArrowReader extends AsyncIterable<ArrowTable> {
  schema?: ArrowTable['schema'];
  cancel(): unknown;
}

export function tablePart(table: ArrowTable): FramePart {
  const columns = table.schema.fields.map(({ name, type }, index) => {
    const column = table.numRows > 0 ? table.getChildAt(index) : null;
    return arrowColumn(name, column ?? { type, length: 0, data: [] });
  });
  return { length: table.numRows, columns };
}

function* tableParts(table: ArrowTable): Generator<FramePart> {
  for (const batch of table.batches?.length ? table.batches : [table]) yield tablePart(batch);
}

async function* readerParts(reader: ArrowReader, signal: AbortSignal): AsyncGenerator<FramePart> {
  let empty = true;
  for await (const batch of readUntilAborted(reader, signal, () => reader.cancel())) {
    empty = false;
    yield tablePart(batch);
  }
  if (empty) yield tablePart({ schema: reader.schema ?? { fields: [] }, numRows: 0, getChildAt: () => null });
}

export function arrowParts(data: object): FrameParts | undefined {
  if (hasMethods(data, 'readRecordBatch', 'isAsync')) return (signal) => readerParts(data as ArrowReader, signal);
  const table = data as ArrowTable;
  return hasMethods(data, 'getChildAt') && Array.isArray(table.schema?.fields) ? () => tableParts(table) : undefined;
}
