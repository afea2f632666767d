import type { Writable } from 'node:stream';
import type { Session } from '../../../adapters/databases/shared/index.js';
import { MAX_SHEET_NAME_LENGTH, type Warning } from '../../core/index.js';
import { type ExportOptions, exportSheets, type Report } from '../../rowcast/index.js';
import { cleanSheetName, NameSet, quoteSheetName } from '../../sheet/index.js';
import type { Column, TableSource } from '../../table/index.js';
import { link, Workbook } from '../../workbook/index.js';
import type { Snapshot } from '../database/index.js';
import { FILE_KEYS } from '../export-options.js';
import type { ManifestFile } from '../manifest.js';
import type { Settings } from '../options.js';
import type { Task } from './task.js';
import { exportOptionsFor } from './task-options.js';
import { taskSource } from './task-source.js';
import { dataSheets, describeFile, type OpenRun, sheetsFrom, storeFile, taskError } from './write-file.js';

const CONTENTS = 'Contents';

/** One table of the workbook. `rows` and `columns` are known once it has been read. */
interface Part {
  source: TableSource;
  options: ExportOptions;
  rows: number;
  columns: readonly Column[];
}

function pickOptions(options: ExportOptions, ofFile: boolean): ExportOptions {
  return Object.fromEntries(Object.entries(options).filter(([key]) => FILE_KEYS.includes(key) === ofFile));
}

function partOf(task: Task, session: Session, settings: Settings): Part {
  const source = taskSource(task, session, settings);
  const part: Part = {
    options: pickOptions(exportOptionsFor(task, settings), false),
    rows: 0,
    columns: [],
    source: {
      name: task.label,
      async *batches(context) {
        try {
          for await (const batch of source.batches(context)) {
            part.rows += batch.length;
            part.columns = batch.columns;
            yield batch;
          }
        } catch (error) {
          throw context.signal.aborted && error === context.signal.reason ? error : taskError(task, error);
        }
      },
    },
  };
  return part;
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

/** A template, `splitBy` and tables that share a sheet decide the sheets themselves, so no contents sheet is added. */
function hasOwnLayout(parts: readonly Part[], { template }: ExportOptions): boolean {
  const named = [CONTENTS, ...parts.flatMap(({ options }) => options.sheet ?? [])].map((name) => name.toLowerCase());
  const isPlaced = ({ options }: Part): boolean =>
    Boolean(options.splitBy ?? options.intoTable ?? options.ifSheetExists);
  return template !== undefined || parts.some(isPlaced) || new Set(named).size < named.length;
}

/** Writes all tasks to one workbook, after a sheet that links to each. */
export async function writeWorkbook(run: OpenRun, snapshot: Snapshot, tasks: readonly Task[]): Promise<ManifestFile[]> {
  const { settings } = run;
  const parts = tasks.map((task) => partOf(task, snapshot.session, settings));
  const shared = pickOptions(exportOptionsFor(tasks[0], settings), true);
  const fileOptions = { strict: settings.strict, ...shared, format: 'xlsx' } as const;
  const store = (save: (out: Writable, signal: AbortSignal) => Promise<Report>): Promise<Report & { sha256: string }> =>
    storeFile(run, tasks[0].file, snapshot.session.signal, save);

  if (hasOwnLayout(parts, shared)) {
    const list = parts.map(({ source, options }) => ({ ...options, data: source }));
    const report = await store((out, signal) => exportSheets(list, out, { ...fileOptions, signal }));
    // The report does not say which table went to which sheet, so each entry names them all.
    return tasks.map((task, index) => {
      const { options, rows, columns } = parts[index];
      const kept = columns.filter(
        ({ name }) => !options.omit?.includes(name) && (options.select?.includes(name) ?? true),
      );
      const sheets = dataSheets(report).map((sheet) => ({
        ...sheet,
        columns: kept.map((column) => ({ ...column, header: column.name })),
      }));
      return {
        ...describeFile(task, settings, sheets, { ...report, warnings: index === 0 ? report.warnings : [] }),
        rows,
      };
    });
  }

  const taken = new NameSet([CONTENTS, ...parts.flatMap(({ options }) => options.sheet ?? [])]);
  const names = tasks.map(
    ({ label }, index) => parts[index].options.sheet ?? taken.claim(cleanSheetName(label), MAX_SHEET_NAME_LENGTH),
  );
  const workbook = new Workbook();
  addContents(workbook, tasks, names, snapshot);
  for (const [index, { source, options }] of parts.entries()) {
    const { sheet: _, ...look } = options;
    workbook.addSheet(names[index]).addData(source, look);
  }
  const report = await store((out, signal) => workbook.save(out, { ...fileOptions, signal }));

  const groups = names.map((name) => sheetsFrom(name, report));
  // What concerns no table concerns the file, and goes with its first entry.
  const ownerOf = ({ sheet }: Warning): number =>
    Math.max(
      0,
      groups.findIndex((sheets) => sheets.some(({ name }) => name === sheet)),
    );
  return tasks.map((task, index) => {
    const warnings = report.warnings.filter((warning) => ownerOf(warning) === index);
    if (names[index] !== (parts[index].options.sheet ?? task.label)) {
      const message = `The sheet of ${task.label} is named "${names[index]}".`;
      warnings.unshift({ code: 'SHEET_RENAMED', sheet: names[index], count: 1, message });
    }
    return describeFile(task, settings, groups[index], { ...report, warnings });
  });
}
