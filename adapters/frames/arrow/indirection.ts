import { type Chunk, findRun, indexReader, offsetsOf } from './chunk.js';

const SPARSE = 0;

/** For a union: which child holds a row's value, and where. */
export function unionLocator(chunk: Chunk): (row: number) => [child: number, index: number] {
  const ids = Array.from(chunk.type.typeIds ?? []);
  const indexAt = chunk.type.mode === SPARSE ? (row: number): number => row : indexReader(offsetsOf(chunk));
  return (row) => [ids.indexOf((chunk.typeIds as Int8Array)[row]), indexAt(row)];
}

/** For run-end encoding: where in the second child a row's value is. */
export function runLocator({ children: [ends] }: Chunk): (row: number) => number {
  const endAt = indexReader(ends.values);
  return (row) => findRun(ends.length, endAt, row);
}
