import { RowcastError } from '../../core/index.js';
import type { Report } from '../../export/index.js';
import { Dependencies } from '../../formats/xlsx/index.js';
import type { Job } from '../../output/index.js';
import { reportLostEncryption } from '../../read/index.js';
import { BookOutput } from '../save/index.js';
import type { BookState } from '../state/index.js';
import { ChangedCells } from './changed-cells.js';
import { grownTables, type Origin } from './origin.js';
import { saveCopy } from './save-copy.js';

/** Takes the stored results from the file's formulas that read changed cells, so that no reader shows an old figure. */
function forgetStaleResults(state: BookState, origin: Origin): void {
  const sheets = [...origin.sheets].map(([sheet, base]) => ({
    sheet,
    cells: base.cells,
    changed: new ChangedCells(sheet, base),
  }));
  const areas = sheets.flatMap(({ sheet, changed }) => changed.ranges.map((range) => ({ sheet: sheet.name, range })));
  if (areas.length === 0) return;
  const tables = [...origin.sheets].flatMap(([{ name }, { tables }]) =>
    tables.map(({ model, columns }) => ({
      sheet: name,
      table: { ...model, columns: columns.map(({ fileName = '' }) => ({ name: fileName })) },
    })),
  );
  const dependencies = new Dependencies(
    state.names.map(({ name, formula }) => ({ name, formula })),
    tables,
  );
  for (const { sheet, cells } of sheets) {
    for (const { row, column, formula } of cells.formulas()) {
      dependencies.add(
        sheet.name,
        formula.array ?? { top: row, bottom: row, left: column, right: column },
        formula.text,
      );
    }
  }
  dependencies.spread(areas);
  for (const { sheet, cells, changed } of sheets) {
    for (const { row, column, formula } of cells.formulas()) {
      if (!changed.has(row, column) && !formula.foreign && dependencies.isStale(sheet.name, row, column))
        formula.result = undefined;
    }
  }
}

/** Says where the rows that were appended under the file's tables are missing from the ranges over those. */
function reportAppended({ warnings, format }: Job, origin: Origin, isCopy: boolean): void {
  for (const [{ name: sheet }, base] of origin.sheets) {
    for (const { model, leftOut: row } of base.tables) {
      if (row === undefined) continue;
      const message = `Row ${row + 1} of "${sheet}" is not part of the table ${model.name} above it, so its totals leave that row out. To add rows to this table, export them with ifSheetExists: 'append'.`;
      warnings.add('RANGE_NOT_FOLLOWED', message, { sheet, row, topic: model.name });
    }
    for (const { name } of isCopy || format === 'csv' ? [] : grownTables(base)) {
      const message = `The table ${name} has new rows, but its formulas and the plain ranges over it follow only in an XLSX file. Save it as .xlsx.`;
      warnings.add('RANGE_NOT_FOLLOWED', message, { sheet, topic: name });
    }
  }
}

/** An XLSX file is copied with the changes. In any other case a new file is written, and the report says what it lacks. */
export function saveOpened(
  job: Job,
  state: BookState,
  origin: Origin,
  macros: boolean | undefined,
): Promise<Pick<Report, 'rows' | 'sheets'>> {
  const { bytes } = origin;
  for (const { code, message, firstRow: row, ...details } of origin.warnings)
    job.warnings.add(code, message, { ...details, row, topic: message });
  if (origin.encrypted) reportLostEncryption(job);
  const isCopy = bytes !== undefined && job.format === 'xlsx';
  reportAppended(job, origin, isCopy);
  if (isCopy) return saveCopy(job, state, { ...origin, bytes }, macros);
  if (macros)
    throw new RowcastError(
      'UNSUPPORTED',
      'Only a workbook that was opened from XLSX or XLSM can be saved as .xlsm. Use .xlsx.',
    );
  const report = (what: string, sheet?: string): void => {
    job.warnings.add('FEATURE_DROPPED', `The opened file has ${what}, which are not carried over.`, {
      sheet,
      topic: what,
    });
  };
  for (const what of origin.losses) report(what);
  for (const sheet of state.sheets) for (const what of origin.sheets.get(sheet)?.losses ?? []) report(what, sheet.name);
  forgetStaleResults(state, origin);
  return new BookOutput(job, state).finish();
}
