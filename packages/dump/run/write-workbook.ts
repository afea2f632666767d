import type { Session } from '../../../adapters/databases/shared/index.js';
import { MAX_SHEET_NAME_LENGTH, type Warning } from '../../core/index.js';
import { cleanSheetName, NameSet, quoteSheetName } from '../../sheet/index.js';
import type { TableSource } from '../../table/index.js';
import { link, Workbook } from '../../workbook/index.js';
import type { Snapshot } from '../database/index.js';
import type { ManifestFile } from '../manifest.js';
import type { Settings } from '../options.js';
import type { Task } from './task.js';
import { taskSource } from './task-source.js';
import { describeFile, type OpenRun, sheetsFrom, storeFile, taskError } from './write-file.js';

const CONTENTS = 'Contents';

function sourceOf(task: Task, session: Session, settings: Settings): TableSource {
  const source = taskSource(task, session, settings);
  return {
    name: task.label,
    async *batches(context) {
      try {
        yield* source.batches(context);
      } catch (error) {
        throw context.signal.aborted && error === context.signal.reason ? error : taskError(task, error);
      }
    },
  };
}

function addContents(workbook: Workbook, tasks: readonly Task[], names: readonly string[], snapshot: Snapshot): void {
  const time = snapshot.takenAt.toISOString().slice(0, 19).replace('T', ' ');
  const sheet = workbook.addSheet(CONTENTS);
  // Merged, so that the title does not widen the first column.
  sheet.merge('A1:I1', `${snapshot.catalog.database} at ${time} UTC`, { font: { bold: true, size: 14 } });
  sheet.writeRow('A3', ['Name', 'Kind', 'Sheet'], { font: { bold: true } });
  for (const [index, { label, kind }] of tasks.entries()) {
    sheet.writeRow(index + 3, 0, [link(`#${quoteSheetName(names[index])}!A1`, { text: label }), kind, names[index]]);
  }
  sheet.addTable(`A3:C${tasks.length + 3}`).autofit();
}

/** Writes all tasks to one workbook, after a sheet that links to each. */
export async function writeWorkbook(run: OpenRun, snapshot: Snapshot, tasks: readonly Task[]): Promise<ManifestFile[]> {
  const { settings } = run;
  const taken = new NameSet([CONTENTS]);
  const names = tasks.map(({ label }) => taken.claim(cleanSheetName(label), MAX_SHEET_NAME_LENGTH));
  const workbook = new Workbook();
  addContents(workbook, tasks, names, snapshot);
  for (const [index, task] of tasks.entries()) {
    workbook.addSheet(names[index]).addData(sourceOf(task, snapshot.session, settings));
  }
  const report = await storeFile(run, tasks[0].file, snapshot.session.signal, (out, signal) =>
    workbook.save(out, { format: 'xlsx', strict: settings.strict, signal }),
  );

  const groups = names.map((name) => sheetsFrom(name, report));
  // What concerns no table concerns the file, and goes with its first entry.
  const ownerOf = ({ sheet }: Warning): number =>
    Math.max(
      0,
      groups.findIndex((sheets) => sheets.some(({ name }) => name === sheet)),
    );
  return tasks.map((task, index) => {
    const warnings = report.warnings.filter((warning) => ownerOf(warning) === index);
    if (names[index] !== task.label) {
      const message = `The sheet of ${task.label} is named "${names[index]}".`;
      warnings.unshift({ code: 'SHEET_RENAMED', sheet: names[index], count: 1, message });
    }
    return describeFile(task, settings, groups[index], { ...report, warnings });
  });
}
