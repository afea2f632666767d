import type { Warning } from '../core/index.js';
import { Cancellation } from './cancellation.js';
import { FileJob } from './file-job.js';
import { chooseFileKind } from './formats.js';
import { reportIgnoredOptions } from './ignored-options.js';
import type { Job } from './job.js';
import { checkFileOptions, type FileOptions } from './options.js';
import { createTarget, type Destination } from './targets/index.js';

/**
 * Writes one file. The destination is checked before `body` runs, and completed after it. Any failure fires the job's
 * signal, waits for `body`, cleans up and rejects with the first error.
 */
export async function runJob<T extends object>(
  destination: Destination,
  options: FileOptions,
  body: (job: Job) => Promise<T>,
): Promise<T & { bytes: number; warnings: Warning[] }> {
  const cancellation = new Cancellation();
  const target = createTarget(destination, cancellation);
  let job: FileJob | undefined;
  try {
    checkFileOptions(options);
    const kind = chooseFileKind(options, target.path);
    cancellation.watch(options.signal, options.timeout);
    cancellation.signal.throwIfAborted();
    await target.open(options);
    cancellation.signal.throwIfAborted();
    job = new FileJob(kind, options, target, cancellation);
    reportIgnoredOptions(options, kind, target, job.warnings);
    if (options.password !== undefined) await job.encrypt(options.password);
    const result = await body(job);
    const bytes = await job.finish();
    await target.commit();
    return { ...result, bytes, warnings: job.warnings.list() };
  } catch (error) {
    const failure = cancellation.fail(error);
    await job?.discard();
    await target.abandon(failure);
    throw failure;
  } finally {
    cancellation.release();
  }
}
