import { z } from 'zod';
import { millisecondsOf } from '../core/index.js';

export type { Duration } from '../core/index.js';

/** Node's timers fire at once when set beyond 2^31 ms, which is 24.8 days. */
const LONGEST = '24d';

/** Gives milliseconds. */
export function duration(shortest: string): z.ZodType<number> {
  return z
    .custom(
      (value) => millisecondsOf(value) >= millisecondsOf(shortest) && millisecondsOf(value) <= millisecondsOf(LONGEST),
      `must be a duration from ${shortest} to ${LONGEST}, such as 30s, 5m or 2h`,
    )
    .transform((value) => Math.round(millisecondsOf(value)));
}
