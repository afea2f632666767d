import { createHash } from 'node:crypto';
import { z } from 'zod';
import { SNAPSHOT_ID } from '../../../adapters/databases/shared/index.js';
import type { ErrorCode } from '../../core/index.js';
import { comparable } from '../export-options.js';
import type { Job } from '../jobs/index.js';
import type { ManifestFile } from '../manifest.js';
import { taskSchema } from '../run/index.js';

/** What goes through Redis: names, never addresses, SQL or credentials. Each worker has those in its own job file. */
export const tableOrderSchema = z.object({
  job: z.string(),
  fingerprint: z.string(),
  run: z.string(),
  /** The run's scheduled time, in milliseconds. An order of an earlier release lacks it. */
  due: z.number().optional(),
  snapshot: z.string().regex(SNAPSHOT_ID),
  task: taskSchema,
});

export type TableOrder = z.output<typeof tableOrderSchema>;

/** Without either, the table is left to the snapshot's holder. */
export interface TableReply {
  file?: ManifestFile;
  error?: { code: ErrorCode; message: string; passing: boolean };
}

/** Tells whether two processes would write the same files, such as while a new job file is being rolled out. */
export function fingerprintOf({ tables, queries, format, gzip, csv, strict, rowSecurity, options }: Job): string {
  const json = JSON.stringify(
    [tables, queries, format, gzip, csv, strict, rowSecurity, ...(options ? [options] : [])],
    (key, value) => (typeof value === 'bigint' ? String(value) : comparable(key, value)),
  );
  return createHash('sha256').update(json).digest('hex').slice(0, 8);
}
