import { loadPackage } from '../../../packages/core/index.js';
import { untilAborted } from '../../rows/index.js';
import { type ArrowTable, tablePart } from '../arrow/index.js';
import { type FramePart, type FrameParts, hasMethods } from '../shared/index.js';

/** A frame's columns hide its own members of the same name, so `height` and `width` are of no use here. */
interface PolarsFrame {
  slice(offset: number, length: number): PolarsFrame;
  writeIPCStream(): Uint8Array;
}

const FIRST_SLICE_ROWS = 64;
const SLICE_BYTES = 2 * 1024 * 1024;

/**
 * polars' own way to JavaScript rounds 64-bit integers and times, and refuses decimals and bytes. Its Arrow output is
 * exact, and taking that slice by slice keeps the copy small.
 */
async function* slices(frame: PolarsFrame): AsyncGenerator<FramePart> {
  const { tableFromIPC } = await loadPackage('@uwdata/flechette', () => import('@uwdata/flechette'));
  const read = (bytes: Uint8Array): FramePart =>
    tablePart(tableFromIPC(bytes, { useBigInt: true }) as unknown as ArrowTable);
  if (!hasMethods(frame, 'slice')) return yield read(frame.writeIPCStream());
  for (let offset = 0, rows = FIRST_SLICE_ROWS; ; ) {
    const bytes = frame.slice(offset, rows).writeIPCStream();
    const part = read(bytes);
    yield part;
    if (part.length < rows) return;
    offset += rows;
    rows = Math.min(rows * 8, Math.ceil((rows * SLICE_BYTES) / bytes.length));
  }
}

/** A `DataFrame`, a `LazyFrame` or a `Series`. */
export function polarsParts(data: object): FrameParts | undefined {
  if (hasMethods(data, 'writeIPCStream')) return () => slices(data as PolarsFrame);
  if (hasMethods(data, 'toFrame', 'chunkLengths')) return () => slices((data as { toFrame(): PolarsFrame }).toFrame());
  if (!hasMethods(data, 'collect', 'describeOptimizedPlan')) return undefined;
  return async function* (signal) {
    yield* slices(await untilAborted((data as { collect(): Promise<PolarsFrame> }).collect(), signal));
  };
}
