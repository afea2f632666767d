import { ByteBuffer } from '../../../packages/core/index.js';
import type { Vector } from '../../../packages/table/index.js';

/** Appends one of the server's values to `out`, spelled as its column's type asks. */
export type Spelling = (out: ByteBuffer, bytes: Buffer, start: number, end: number) => void;

/** Rewrites each batch's vectors in place, for the columns that have a spelling. */
export function respeller(spellings: readonly (Spelling | undefined)[]): (vectors: Vector[]) => Vector[] {
  const work = spellings.flatMap((spell, column) => (spell ? [{ spell, column, out: new ByteBuffer() }] : []));
  return (vectors) => {
    for (const { spell, column, out } of work) {
      const { bytes, starts, ends } = vectors[column];
      out.length = 0;
      for (let row = 0; row < starts.length; row++) {
        if (starts[row] < 0) continue;
        const start = out.length;
        spell(out, bytes, starts[row], ends[row]);
        starts[row] = start;
        ends[row] = out.length;
      }
      vectors[column].bytes = out.view();
    }
    return vectors;
  };
}
