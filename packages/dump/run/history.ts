import { DAY_MS, optionName, RowcastError } from '../../core/index.js';
import { type Manifest, readManifest } from '../manifest.js';
import type { Retention } from '../options.js';
import { supersededAt } from '../period/index.js';
import { partialName, type Store } from '../store/index.js';

const RUN_NAME = /^(?:([\w-]+)-)?(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)$/;
/** By how many milliseconds the clocks of two machines may differ before one counts as wrong. */
export const CLOCK_SLACK = 60_000;

/** Such as `nightly-2024-03-10T02-30-00.012Z`. A job's runs sort by time. */
export function runName(job: string | undefined, startedAt: Date): string {
  return `${job === undefined ? '' : `${job}-`}${startedAt.toISOString().replaceAll(':', '-')}`;
}

export function isRunOf(job: string | undefined, name: string): boolean {
  const match = RUN_NAME.exec(name);
  return match !== null && match[1] === job;
}

export function startOf(run: string): number {
  return Date.parse(run.replace(RUN_NAME, '$2:$3:$4'));
}

/** Runs that are being written, or whose process has died. */
export async function unfinishedRuns(store: Store, job: string | undefined): Promise<string[]> {
  return (await store.list()).flatMap((name) => {
    const run = name.slice(1, name.lastIndexOf('.'));
    return name === partialName(run) && isRunOf(job, run) ? [run] : [];
  });
}

function isInFuture(run: string): boolean {
  return startOf(run) > Date.now() + CLOCK_SLACK;
}

/**
 * Newest first. A folder counts only if its manifest says that it is this job's run. A run that is dated in the future
 * does not count, since it would stand for every time until then, and take a newer run's place in `keep`.
 */
async function* finishedRuns(store: Store, job: string | undefined, skipNewer: boolean): AsyncGenerator<Manifest> {
  const names = (await store.list()).filter((name) => isRunOf(job, name) && !isInFuture(name));
  for (const name of names.sort().reverse()) {
    const manifest = await readManifest(store, name).catch((error: unknown) => {
      const code = error instanceof RowcastError && error.code;
      if (code !== 'DAMAGED_FILE' && !(code === 'UNSUPPORTED' && skipNewer)) throw error;
    });
    if (manifest && manifest.run === name && manifest.job === job) yield manifest;
  }
}

/** With `skipNewer`, the runs of a later release are passed over rather than refused. */
export async function lastSuccess(store: Store, job: string, skipNewer: boolean): Promise<Manifest | undefined> {
  for await (const manifest of finishedRuns(store, job, skipNewer)) if (!manifest.backfill) return manifest;
  return undefined;
}

/** The run stands for every scheduled time up to this one. Its machine's clock may have been behind the schedule's. */
export function coveredUntil({ startedAt, scheduledFor = startedAt, period }: Manifest): number {
  // A late report stands only for the times that have its period.
  return Math.max(
    Math.min(Date.parse(startedAt), period ? supersededAt(period) - 1 : Infinity),
    Date.parse(scheduledFor),
  );
}

/** For dumps without a name. `namesakes` are the runs of all databases that are called as `latest`'s is. */
function isSameDatabase(run: Manifest, latest: Manifest, namesakes: readonly Manifest[]): boolean {
  const { mark } = latest.database;
  if (run.database.mark !== undefined) return run.database.mark === mark;
  // An older run has no mark, and is this database's unless something speaks against that.
  if (namesakes.some(({ database }) => (database.mark ?? mark) !== mark)) return false;
  const tables = new Set(latest.files.map(({ table }) => table));
  return run.files.length === 0 || run.files.some(({ table }) => tables.has(table));
}

/** Deletes the job's runs that are past `keep`, and yields their names. It throws at the end if it spared some. */
export async function* applyRetention(store: Store, latest: Manifest, keep: Retention): AsyncGenerator<string> {
  if (keep.runs === undefined && keep.days === undefined) return;
  const { name, dialect } = latest.database;
  const runs: Manifest[] = [];
  for await (const run of finishedRuns(store, latest.job, true)) {
    const isRelated = latest.job !== undefined || (run.database.name === name && run.database.dialect === dialect);
    // A destination may hold thousands of large manifests, so their files are let go where they decide nothing.
    const files = run.database.mark === undefined && latest.job === undefined ? run.files : [];
    if (isRelated && run.run !== latest.run) runs.push({ ...run, files });
  }
  const oldest = Date.parse(latest.startedAt) - (keep.days ?? Infinity) * DAY_MS;
  const isPast = ({ startedAt }: Manifest, index: number): boolean =>
    index + 1 >= (keep.runs ?? Infinity) || Date.parse(startedAt) < oldest;
  const own = runs.filter((run) => latest.job !== undefined || isSameDatabase(run, latest, runs));
  for (const { run } of own.filter(isPast)) {
    await store.remove(run);
    yield run;
  }
  const spared = runs.filter(isPast).find((run) => !own.includes(run));
  if (!spared) return;
  throw new RowcastError(
    'DESTINATION_FAILED',
    `Old runs such as ${spared.run} were not deleted, since they may be from another database called ${name}. Give each database's dump its own ${optionName('name')}. If the database has only moved, delete its old runs by hand.`,
  );
}
