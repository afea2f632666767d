import { deserialize, serialize } from 'node:v8';
import type { Job } from '../../output/index.js';
import { parseBoolean, type Vector } from '../../table/index.js';
import type { RowInput, Rows } from '../input/index.js';
import type { TableRequest } from '../request.js';
import { canSpool, MEMORY_LOOKAHEAD, memorySpool, type Spool, scratchSpool } from '../spool.js';
import { reportCellLosses } from './report-dropped.js';

/** The rows in which a TINYINT(1) must show a value other than 0 and 1 to be written as numbers throughout. */
const FLAG_LOOKAHEAD = 10_000;

/** A copy that holds only its own values, since a vector may point into a large shared buffer. Nothing, if it has none. */
function compact({ bytes, starts, ends, types, repaired }: Vector, length: number): Vector | undefined {
  let size = 0;
  let empty = true;
  for (let i = 0; i < length; i++) {
    if (starts[i] < 0) continue;
    size += ends[i] - starts[i];
    empty = false;
  }
  if (empty) return undefined;
  const copy = {
    bytes: Buffer.allocUnsafeSlow(size),
    starts: new Int32Array(length).fill(-1),
    ends: new Int32Array(length),
  };
  for (let i = 0, at = 0; i < length; i++) {
    if (starts[i] < 0) continue;
    copy.starts[i] = at;
    for (let from = starts[i]; from < ends[i]; from++) copy.bytes[at++] = bytes[from];
    copy.ends[i] = at;
  }
  return { ...copy, types: types?.slice(0, length), repaired };
}

async function* allRows(job: Job, spool: Spool, input: RowInput): AsyncGenerator<Rows> {
  for (let block = await spool.take(); block; block = await spool.take()) {
    yield deserialize(block);
    await job.breathe();
  }
  while (await input.more()) yield input.take(Infinity);
}

/**
 * Reads ahead only where columns are still to be discovered, or told from booleans. It gives the ids of those that are
 * booleans, and then all rows from the first.
 */
export async function lookAhead(
  job: Job,
  input: RowInput,
  { source, options }: TableRequest,
  { sheet, wantsFlags }: { sheet: string; wantsFlags: boolean },
): Promise<{ flags: ReadonlySet<number>; batches: AsyncIterable<Rows> }> {
  let more = await input.more();
  const flags = new Set(wantsFlags ? input.active.filter(({ column }) => column.flag).map(({ id }) => id) : []);
  let lookahead = 0;
  if (source.discovers) lookahead = options.lookahead ?? Infinity;
  else if (flags.size > 0) lookahead = options.lookahead ?? FLAG_LOOKAHEAD;
  if (lookahead === Infinity && !(await canSpool(job, sheet))) lookahead = MEMORY_LOOKAHEAD;
  const spool = lookahead === Infinity ? scratchSpool(job.createScratch()) : memorySpool();
  while (more && input.rows < lookahead) {
    const rows = input.take(lookahead - input.rows);
    reportCellLosses(job, rows, sheet);
    const vectors = rows.vectors.map((vector) => vector && compact(vector, rows.length));
    for (const id of flags) {
      if (!vectors[id]) continue;
      const { bytes, starts, ends } = vectors[id];
      if (starts.some((start, i) => start >= 0 && parseBoolean(bytes, start, ends[i]) === undefined)) flags.delete(id);
    }
    await spool.put(serialize({ ...rows, vectors }));
    job.progress('reading', sheet, input.rows);
    more = await input.more();
  }
  return { flags, batches: allRows(job, spool, input) };
}
