import { RowcastError } from '../core/index.js';
import { BookBuilder, type Report } from '../export/index.js';
import type { Job } from '../output/index.js';
import { type BookModel, type BookWriter, withoutTabState } from '../sheet/index.js';
import { CellCopier } from './cell-copier.js';
import type { Flow } from './flow.js';
import { prepare } from './prepare.js';
import { toSheetModel } from './sheet-model.js';

/** A text file has no last row. */
function unbounded(writer: BookWriter): BookWriter {
  return {
    limits: { ...writer.limits, rows: Infinity },
    addSheet: (sheet) => writer.addSheet(sheet),
    finish: () => writer.finish(),
    discard: () => writer.discard(),
  };
}

export function checkHasSheets({ sheets }: Flow): void {
  if (sheets.length === 0)
    throw new RowcastError('INVALID_SOURCE', 'There is no sheet left to write. Keep at least one.');
}

/** Writes the sheets to the job's file. */
export async function writeFlow(source: Flow, job: Job): Promise<Pick<Report, 'rows' | 'sheets'>> {
  checkHasSheets(source);
  const plain = job.format === 'csv' || job.format === 'tsv';
  const properties = { ...source.sheets[0].origin.properties, ...job.options.properties };
  const book: BookModel = { properties, names: [], tables: [], lateStyles: true };
  const opened = await job.openWriter(book);
  const writer = plain ? unbounded(opened) : opened;
  const { sheets, names, extents } = await prepare(source, job, writer.limits);
  for (const { name, formula, sheet } of names) book.names.push({ name, formula, sheet });
  for (const { name, layout } of sheets) book.tables?.push(...layout.tables.map((table) => ({ sheet: name, table })));
  const drop = (what: string, sheet?: string): void =>
    void job.warnings.add('FEATURE_DROPPED', `The source's ${what} are not carried over.`, { sheet, topic: what });
  for (const origin of new Set(sheets.map((sheet) => sheet.origin))) for (const what of origin.unread) drop(what);

  const builder = new BookBuilder(job, writer, {
    sheets: sheets.map(({ name }) => name),
    tables: book.tables?.map(({ table }) => table.name),
  });
  const counts: number[] = [];
  for (const [index, sheet] of sheets.entries()) {
    for (const what of sheet.layout.unread) drop(what, sheet.name);
    const model = toSheetModel(sheet, job.styles, writer.limits, (what) => drop(what, sheet.name));
    // Each file has its own active sheet. Edits would go to all of them at once if they stayed selected.
    if (sheet.origin !== sheets[0].origin) model.settings = withoutTabState(model.settings);
    const cells = new CellCopier(sheet, job, builder, writer.limits);
    try {
      await builder.writeSheet({ ...model, bounds: extents[index] }, [], cells);
    } finally {
      await cells.close();
    }
    counts.push(cells.count);
  }
  const reports = await builder.finish();
  return {
    rows: builder.rows,
    sheets: reports.map((report, index) => ({ ...report, rows: counts[index] ?? report.rows })),
  };
}
