import { type RowcastError, toRowcastError } from '../../core/index.js';
import { withTimeout } from '../cancellation.js';
import { type Database, type Snapshot, withSnapshot } from '../database/index.js';
import { MANIFEST_VERSION, type Manifest } from '../manifest.js';
import type { Settings } from '../options.js';
import { type Store, withLock, withStore } from '../store/index.js';
import { databaseMark } from './database-mark.js';
import { applyRetention, runName, unfinishedRuns } from './history.js';
import { type Moment, momentAt } from './moment.js';
import { type Plan, planRun, relationsToLock } from './plan.js';
import type { Delegate } from './share-work.js';
import { csvOptions, type OpenRun } from './write-file.js';
import { ignoredSettings, writeFiles } from './write-files.js';

export interface DumpResult {
  /** The run's folder or `s3://` address. */
  location: string;
  manifest: Manifest;
  /** The older runs that retention deleted. */
  removed: string[];
  /** Why leftovers or older runs could not all be deleted, or the run not be marked as the latest. The run itself is whole. */
  cleanUpError?: RowcastError;
}

export interface RunRequest {
  database: Database;
  settings: Settings;
  scheduledFor?: Date;
  /** Default: today in UTC, and no period. */
  moment?: Moment;
  backfill?: boolean;
  delegate?: Delegate;
  onStart?(run: string): void;
  beforeCommit?(run: string): Promise<void>;
}

/** The destination, while this process holds the job's lock. */
export interface Claim {
  store: Store;
  signal: AbortSignal;
  confirm(): Promise<void>;
}

export function withClaim<T>(
  destination: string | URL,
  settings: Settings,
  signal: AbortSignal | undefined,
  body: (claim: Claim) => Promise<T>,
): Promise<T> {
  const request = { job: settings.name, timeout: settings.lockTimeout, longestBlock: settings.timeout, signal };
  return withStore(destination, settings.s3, (store) =>
    withLock(store, request, (held, confirm) =>
      withTimeout(held, settings.timeout, (timed) => body({ store, signal: timed, confirm })),
    ),
  );
}

/** Takes the snapshot that `settings` ask for, and plans a run from it. */
export function withPlan<T>(
  database: Database,
  settings: Settings,
  signal: AbortSignal,
  body: (plan: Plan, snapshot: Snapshot) => Promise<T>,
): Promise<T> {
  const { schemas, rowSecurity } = settings;
  const request = {
    schemas,
    rowSecurity,
    choose: (catalog: Snapshot['catalog']) => relationsToLock(catalog, settings),
  };
  return withSnapshot(database, request, signal, async (snapshot) => body(await planRun(snapshot, settings), snapshot));
}

function writeRun(run: OpenRun, request: RunRequest, startedAt: Date, signal: AbortSignal): Promise<Manifest> {
  const { database, settings, delegate, scheduledFor, moment = momentAt(startedAt.getTime()) } = request;
  return withPlan(database, settings, signal, async ({ tasks, notes, warnings }, snapshot) => {
    const { session, catalog, takenAt } = snapshot;
    const files = await writeFiles(run, tasks, { database, holder: snapshot, delegate, moment });
    const mark = await databaseMark(session);
    return {
      version: MANIFEST_VERSION,
      job: settings.name,
      run: run.name,
      scheduledFor: scheduledFor?.toISOString(),
      period: moment.period,
      backfill: request.backfill || undefined,
      startedAt: startedAt.toISOString(),
      finishedAt: new Date().toISOString(),
      database: { dialect: session.dialect, name: catalog.database, timeZone: catalog.timeZone, mark },
      snapshot: { consistent: notes.length === 0, takenAt: takenAt.toISOString(), notes },
      format: settings.format,
      gzip: settings.gzip,
      archive: settings.archive,
      csv: csvOptions(settings),
      files,
      warnings: [...warnings, ...ignoredSettings(tasks, snapshot, settings, moment)],
    };
  });
}

export async function runDump({ store, signal, confirm }: Claim, request: RunRequest): Promise<DumpResult> {
  const { settings } = request;
  let cleanUpError: RowcastError | undefined;
  const noteFailure = (error: unknown): void => {
    cleanUpError ??= toRowcastError(
      error,
      'DESTINATION_FAILED',
      'The run is complete, but the clean-up after it failed',
    );
  };
  for (const leftover of await unfinishedRuns(store, settings.name)) await store.discard(leftover).catch(noteFailure);

  const startedAt = new Date();
  const name = runName(settings.name, startedAt);
  let json: string;
  await store.begin(name);
  try {
    request.onStart?.(name);
    const written = await writeRun({ store, name, settings }, request, startedAt, signal);
    json = `${JSON.stringify(written, undefined, 2)}\n`;
    await request.beforeCommit?.(name);
    await confirm();
    await store.commit(name, new Map(written.files.map(({ file, bytes }) => [file, bytes])), json);
  } catch (error) {
    // What stays is cleared by the next run.
    await store.discard(name).catch(() => {});
    throw error;
  }

  const manifest: Manifest = JSON.parse(json);
  const removed: string[] = [];
  try {
    // This comes first, so that retention never deletes the run that is still marked as the latest.
    if (settings.latest) await store.markLatest(settings.name, name, json);
    for await (const run of applyRetention(store, manifest, settings.keep)) {
      removed.push(run);
      if (signal.aborted) break;
    }
  } catch (error) {
    noteFailure(error);
  }
  return { location: store.locate(name), manifest, removed, ...(cleanUpError && { cleanUpError }) };
}
