import { RowcastError, toRowcastError } from '../../core/index.js';

export const MANIFEST_FILE = 'manifest.json';

/** The name that marks a run as unfinished: a hidden folder that holds it, or an empty object beside it. */
export function partialName(run: string): string {
  return `.${run}.partial`;
}

/** The link to a job's newest run. With `.json`, the file that describes that run. Neither is a run's name. */
export function latestName(job: string | undefined): string {
  return job === undefined ? 'latest' : `${job}-latest`;
}

/** A file to write or a signed request to PUT, which shows that a lock's holder is alive. It needs no client. */
export type Pulse = { file: string } | { url: string; headers: Record<string, string> };

export interface LockTarget {
  path: string;
  /** Stands in for the file system, in the shape that proper-lockfile calls. */
  fs: object;
  /** For its holder, when the lock was renewed. For others, the later of that and its pulse. */
  stat(path: string): Promise<{ mtime: Date }>;
  pulse(): Promise<Pulse>;
  clearPulse(): Promise<void>;
  /** Whether the lock is still this process's, where that can be asked. */
  isHeld?(): Promise<boolean>;
}

/** Where runs are kept. Paths are relative to the destination, with `/` between their parts. */
export interface Store {
  /** The full path or address, for people. */
  locate(path: string): string;
  /** The names at the top. A destination that does not exist yet has none. */
  list(): Promise<string[]>;
  /** Gives `undefined` where there is no such file. */
  read<T>(path: string, consume: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T | undefined>;
  lockTarget(name: string): Promise<LockTarget>;

  begin(run: string): Promise<void>;
  /** Whether a run has begun, and was neither committed nor discarded. */
  isOpen(run: string): Promise<boolean>;
  /** The file appears, or replaces an earlier one, only if `chunks` ends without an error. A chunk is good until the next is asked for. */
  write(run: string, file: string, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void>;
  /** Makes the run appear, if its files are all there. `sizes` has each file's bytes. */
  commit(run: string, sizes: ReadonlyMap<string, number>, manifest: string): Promise<void>;
  /** Clears what an unfinished run left. A committed run stays. */
  discard(run: string): Promise<void>;
  /** Deletes a committed run. If this is cut short, what remains is an unfinished run. */
  remove(run: string): Promise<void>;
  /** Replaces `JOB-latest.json` with `text` in one step, and in a folder also the link `JOB-latest` with one to `run`. */
  markLatest(job: string | undefined, run: string, text: string): Promise<void>;
  close(): void;
}

export function checkSizes(wanted: ReadonlyMap<string, number>, found: ReadonlyMap<string, number>): void {
  for (const [file, bytes] of wanted) {
    if (found.get(file) === bytes) continue;
    throw new RowcastError('DESTINATION_FAILED', `${file} was removed or changed before the run had finished.`);
  }
}

export function storeError(error: unknown, what: string): RowcastError {
  const code = (error as { code?: unknown } | null)?.code;
  return toRowcastError(error, code === 'ENOSPC' || code === 'EDQUOT' ? 'DISK_FULL' : 'DESTINATION_FAILED', what);
}
