import { RowcastError, Warnings, withoutUndefined } from '../../core/index.js';
import { openEditor } from '../../edit/index.js';
import { BookBuilder, type Report } from '../../export/index.js';
import { decodeXlsx } from '../../formats/xlsx/index.js';
import type { Job } from '../../output/index.js';
import { bufferSource, emptySheet } from '../../sheet/index.js';
import { tableNames, takenNames } from '../names.js';
import { chartsOf, countOwnRows, prepareSheet, References } from '../save/index.js';
import type { BookState } from '../state/index.js';
import { grownTables, type Origin } from './origin.js';
import { SheetDelta } from './sheet-delta.js';
import { changedFields, styleChange } from './style-change.js';

/** Writes the XLSX file that a workbook was opened from again, with only what has changed. */
export async function saveCopy(
  job: Job,
  state: BookState,
  origin: Origin & { bytes: Buffer },
  macros: boolean | undefined,
): Promise<Pick<Report, 'rows' | 'sheets'>> {
  const { sheets } = state;
  if (sheets.length === 0)
    throw new RowcastError('INVALID_STATE', 'Every sheet has been removed. Add one before saving.');
  const book = await decodeXlsx(bufferSource(origin.bytes), { limits: origin.limits, warnings: new Warnings() });
  const added = state.names.filter((entry) => !origin.names.has(entry));
  const names = added.map(({ name, formula, sheet }) => ({ name, formula, sheet: sheet?.name }));
  const properties = {
    ...changedFields(state.properties, origin.properties),
    ...withoutUndefined(job.options.properties ?? {}),
  };
  const editor = await openEditor(
    job,
    book,
    { properties, names, tableNames: tableNames(state), charts: chartsOf(sheets), lateStyles: true },
    macros,
  );
  for (const [sheet, { name }] of origin.sheets) if (!sheets.includes(sheet)) await editor.drop(name);
  editor.rename(new Map([...origin.sheets].map(([sheet, { name }]) => [name, sheet.name])));
  editor.arrange(sheets.map(({ name }) => name));

  const reserved = {
    sheets: [...editor.sheetNames, ...sheets.map(({ name }) => name)],
    tables: [...takenNames(state), ...book.workbook.names.map(({ name }) => name)],
  };
  const context = { job, builder: new BookBuilder(job, editor, reserved), references: new References() };
  const ownRows = new Map<string, number>();
  for (const sheet of sheets) {
    const base = origin.sheets.get(sheet);
    for (const { name, rows } of base ? grownTables(base) : []) {
      const slot = await editor.source.slot(editor.source.named(name), { appends: true });
      const model = emptySheet(sheet.name);
      slot.extend(rows);
      await editor.fill(model, slot, styleChange, true);
      await (await editor.addSheet(model)).end();
    }
    const delta = base && new SheetDelta(sheet, base);
    await delta?.fit(job);
    const prepared = await prepareSheet(delta?.state ?? sheet, context);
    if (delta) {
      const { blocks } = await prepared.planData(true);
      editor.patch(prepared.model, delta.patch(prepared.model, blocks));
    }
    ownRows.set(sheet.name, await prepared.write());
  }
  for (const { formula, sheet } of names) context.references.noteName(formula, sheet);
  const reports = await context.builder.finish();
  context.references.check(editor.sheetNames, editor.allTables);
  return countOwnRows(job, context.builder, reports, ownRows);
}
