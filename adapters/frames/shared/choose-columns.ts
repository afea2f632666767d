import { RowcastError, suggest } from '../../../packages/core/index.js';
import type { Converter } from '../../rows/index.js';
import type { FrameColumn, FramePart } from './frame.js';

export interface FrameOptions {
  select?: readonly string[];
  converters?: readonly Converter[];
  index?: boolean;
  indexLabel?: string;
}

function countsFromZero(labels: ArrayLike<unknown>): boolean {
  for (let row = 0; row < labels.length; row++) if (labels[row] !== row) return false;
  return true;
}

function indexColumn({ index: labels }: FramePart, firstRow: number, options: FrameOptions): FrameColumn | undefined {
  const wanted = options.index ?? (options.indexLabel !== undefined || (labels && !countsFromZero(labels)));
  if (!wanted) return undefined;
  return { name: options.indexLabel ?? 'index', valueAt: (row) => (labels ? labels[row] : firstRow + row) };
}

/** The columns to write. As in pandas the index survives `select`; naming it there moves it. */
export function chooseColumns(part: FramePart, firstRow: number, options: FrameOptions): readonly FrameColumn[] {
  const index = indexColumn(part, firstRow, options);
  const all = index ? [...part.columns, index] : part.columns;
  const chosen = options.select?.map((name) => {
    const column = all.find((candidate) => candidate.name === name);
    if (column) return column;
    const names = all.map((candidate) => candidate.name);
    const message = `select names "${name}", which is not a column of the frame.${suggest(name, names)}`;
    throw new RowcastError('UNKNOWN_COLUMN', message, { column: name });
  });
  const columns = chosen ?? part.columns;
  return index && !columns.includes(index) ? [index, ...columns] : columns;
}
