import { optionName, RowcastError, type Warning } from '../../core/index.js';
import type { Database, Snapshot } from '../database/index.js';
import type { ManifestFile } from '../manifest.js';
import type { Settings } from '../options.js';
import { usesPeriod } from '../period/index.js';
import { archiveName, nameFiles } from './file-names.js';
import { type Moment, placeholdersOf } from './moment.js';
import { type Delegate, writeTasks } from './share-work.js';
import { entriesFor, sqlFor, type Task } from './task.js';
import type { OpenRun } from './write-file.js';

/** A table that was skipped or excluded would otherwise pass its `minRows` unseen. */
export function checkPresence(tasks: readonly Task[], settings: Settings): void {
  const met = new Set<object>(tasks.flatMap((task) => entriesFor(task, settings)));
  const [key] = Object.entries(settings.tables).find(([, entry]) => entry.minRows && !met.has(entry)) ?? [];
  if (key === undefined) return;
  const message = `${key} has a minRows, but is not in the run. Check include, exclude and the right to read it.`;
  throw new RowcastError('TOO_FEW_ROWS', message);
}

function checkRows(task: Task, { rows }: ManifestFile, settings: Settings): void {
  const least = Math.max(0, ...entriesFor(task, settings).map(({ minRows = 0 }) => minRows));
  if (rows >= least) return;
  const message = `${task.label} has ${rows} ${rows === 1 ? 'row' : 'rows'}, and its minRows is ${least}. The run was not kept, and the older runs stay.`;
  throw new RowcastError('TOO_FEW_ROWS', message);
}

/** The settings that have no effect on this run. */
export function ignoredSettings(
  tasks: readonly Task[],
  snapshot: Snapshot,
  settings: Settings,
  moment: Moment,
): Warning[] {
  const { dialect } = snapshot.session;
  const messages = [
    moment.period &&
      !tasks.some((task) => usesPeriod(sqlFor(task, dialect, settings).sql, dialect)) &&
      'The period does not filter any rows, since no query or where condition uses :periodStart or :periodEnd.',
    settings.archive &&
      (settings.concurrency ?? 1) > 1 &&
      `${optionName('concurrency')} has no effect, since the files of an archive are written one after another.`,
  ];
  return messages.flatMap((message) => (message ? { code: 'OPTION_IGNORED', count: 1, message } : []));
}

/** Writes the planned tasks as files of their own, as one workbook, or into an archive. */
export async function writeFiles(
  run: OpenRun,
  planned: readonly Task[],
  from: { database: Database; holder: Snapshot; delegate?: Delegate; moment: Moment },
): Promise<ManifestFile[]> {
  const { settings } = run;
  const { database, holder, moment } = from;
  const values = placeholdersOf(settings.name, moment);
  const tasks = nameFiles(planned, settings, values).map((task) => ({ ...task, moment }));
  checkPresence(tasks, settings);
  const write = async (target: OpenRun, delegate?: Delegate): Promise<ManifestFile[]> =>
    settings.format === 'workbook'
      ? (await import('./write-workbook.js')).writeWorkbook(target, holder, tasks)
      : writeTasks(target, tasks, { database, holder, delegate });
  const files = settings.archive
    ? await (await import('./write-archive.js')).writeArchive(
        run,
        archiveName(settings, values),
        holder.session.signal,
        write,
      )
    : await write(run, from.delegate);
  for (const [index, task] of tasks.entries()) checkRows(task, files[index], settings);
  return files;
}
