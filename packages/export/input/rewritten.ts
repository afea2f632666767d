import type { Vector, VectorBuilder } from '../../table/index.js';

/** The builder's values in place of a vector's, with all else that its cells carry. */
export function rewritten(vector: Vector, builder: VectorBuilder): Vector {
  const { bytes, starts, ends, types } = builder.finish();
  return { ...vector, bytes, starts, ends, types };
}
