import { describeValue, MAX_COLUMNS, optionName, RowcastError, type Warnings } from '../core/index.js';
import { BookBuilder, type Report, settingsOf, splitTables, tableNameOf } from '../export/index.js';
import type { XlsxBook, XlsxEditor } from '../formats/xlsx/index.js';
import type { Job } from '../output/index.js';
import { emptySheet, formatRange, NameSet, rangesOverlap } from '../sheet/index.js';
import { cornerOf, type Fill, intoTable, type Planned, planFill, underData } from './fill-tables.js';
import { dropOldLongText } from './old-long-text.js';
import { openEditor } from './open-editor.js';
import { type PlacedRequest, type Placement, placements } from './placements.js';
import { templateLook, withDefaults } from './template-look.js';

/** Clears the sheet's place. Its new table takes over the old one's name, by which formulas and pivots know it. */
async function replace(editor: XlsxEditor, sheet: string, tables: PlacedRequest[]): Promise<void> {
  const old = editor.tables.filter((table) => table.sheet === sheet);
  await editor.drop(sheet, true);
  if (old.length !== tables.length) return;
  for (const [index, request] of tables.entries()) {
    const { table = true } = request.options;
    if (table === false) continue;
    const own = table === true ? {} : table;
    tables[index] = {
      ...request,
      options: { ...request.options, table: { ...own, name: own.name ?? old[index].table.name } },
    };
  }
}

/** The sheet keeps its look: there is no table, filter or frozen header unless the options ask for one. */
async function planOverlay(
  builder: BookBuilder,
  editor: XlsxEditor,
  name: string,
  given: readonly PlacedRequest[],
): Promise<Planned> {
  const rowFormats = new Set<string | number>();
  const tables = given.map((request) => {
    const { options } = request;
    const corner = cornerOf(options);
    const placed = { ...request, options: { ...options, startAt: corner && editor.placeOf(name, corner) } };
    return withDefaults(placed, { table: false, autofilter: Boolean(options.table), freeze: false }, rowFormats);
  });
  const sheet = emptySheet(name, settingsOf(tables));
  const { blocks } = await builder.planSheet(sheet, tables);
  const options = tables.map(({ options }) => options);
  editor.patch(sheet, { blocks, restyle: templateLook(options, rowFormats) });
  return { sheet, tables };
}

/** Finds the tables that get new rows. Rows for an empty sheet are laid over it instead. */
async function fillsOf(
  editor: XlsxEditor,
  plan: readonly Placement[],
  warnings: Warnings,
): Promise<Map<PlacedRequest, Fill>> {
  const fills = new Map<PlacedRequest, Fill>();
  for (const placement of plan) {
    for (const request of placement.tables) {
      const fill =
        placement.way === 'fill'
          ? intoTable(editor, placement.table, request)
          : placement.way === 'append' && (await underData(editor, placement.sheet, request, warnings));
      if (!fill) continue;
      const { sheet, table } = fill.target;
      const isReplaced = plan.some((other) => other.way === 'replace' && other.sheet === sheet);
      const isTaken = [...fills.values()].some(
        ({ target }) => target.sheet === sheet && rangesOverlap(target.table.range, table.range),
      );
      if (isReplaced || isTaken) {
        const message = `Two of the exports would write to ${formatRange(table.range)} of "${sheet}". Join their data, or leave one out.`;
        throw new RowcastError('INVALID_OPTION', message, { sheet });
      }
      fills.set(request, fill);
    }
  }
  return fills;
}

/** Reads the rows for the sheets that exist. Tables go first and from the top down, since each moves what is below it. */
async function planEdits(
  builder: BookBuilder,
  editor: XlsxEditor,
  plan: readonly Placement[],
  fills: ReadonlyMap<PlacedRequest, Fill>,
  warnings: Warnings,
): Promise<Map<PlacedRequest, Planned>> {
  const planned = new Map<PlacedRequest, Planned>();
  for (const [request, fill] of [...fills].sort(([, a], [, b]) => a.target.table.range.top - b.target.table.range.top))
    planned.set(request, await planFill(builder, editor, fill, warnings));
  for (const placement of plan) {
    const rest = placement.tables.filter((request) => !fills.has(request));
    if (rest.length > 0 && (placement.way === 'overlay' || placement.way === 'append'))
      planned.set(rest[0], await planOverlay(builder, editor, placement.sheet, rest));
  }
  return planned;
}

async function writeNew(builder: BookBuilder, editor: XlsxEditor, job: Job, placement: Placement): Promise<void> {
  const { tables } = placement;
  const [{ source, options }] = tables;
  let name = 'sheet' in placement ? placement.sheet : (options.sheet ?? builder.names.deriveSheet(source.name));
  if (placement.way === 'new') {
    name = builder.names.freeSheet(name);
    const message = `The workbook has a sheet named "${placement.sheet}", so the new one is "${name}".`;
    job.warnings.add('SHEET_RENAMED', message, { sheet: name });
  }
  const written = await builder.writeSheet(emptySheet(name, settingsOf(tables)), tables);
  if (placement.way === 'replace') await editor.succeed(name, written);
}

/** Writes the job's file as a copy of a workbook, with these tables added. */
export async function editTables(
  job: Job,
  book: XlsxBook,
  asked: readonly PlacedRequest[],
  macros: boolean | undefined,
): Promise<Pick<Report, 'rows' | 'sheets'>> {
  if (asked.some(({ options }) => options.intoTable !== undefined && options.splitBy !== undefined)) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${optionName('splitBy')} does not go with ${optionName('intoTable')}, which fills one table. Leave it out.`,
    );
  }
  const requests = await splitTables(job, asked, { columns: MAX_COLUMNS });
  const tableNames = requests.flatMap(({ options }) => tableNameOf(options) ?? []);
  const editor = await openEditor(
    job,
    book,
    { properties: job.options.properties ?? {}, names: [], tableNames, lateStyles: true },
    macros,
  );
  const plan = placements(requests, editor.sheetNames);
  const fills = await fillsOf(editor, plan, job.warnings);
  await dropOldLongText(editor, book, plan, [...fills.values()], job.warnings);
  for (const placement of plan)
    if (placement.way === 'replace') await replace(editor, placement.sheet, placement.tables);

  const taken = [...editor.tables.map(({ table }) => table.name), ...book.workbook.names.map(({ name }) => name)];
  const made = plan.flatMap(({ tables }) => tables.filter((request) => !fills.has(request)));
  const given = made.flatMap(({ options }) => tableNameOf(options) ?? []);
  const known = new NameSet(taken);
  const clash = given.find((name) => known.has(name));
  if (clash) {
    const message = `${describeValue(clash)} names a table or a range in the workbook. Choose another name, or replace that table's rows with ${optionName('intoTable')}.`;
    throw new RowcastError('INVALID_NAME', message);
  }
  const builder = new BookBuilder(job, editor, {
    sheets: [...editor.sheetNames, ...requests.flatMap(({ options }) => options.sheet ?? [])],
    tables: [...taken, ...given],
  });
  const planned = await planEdits(builder, editor, plan, fills, job.warnings);
  for (const placement of plan) {
    const edits = placement.tables.flatMap((request) => planned.get(request) ?? []);
    for (const { sheet, tables } of edits) await builder.writeSheet(sheet, tables);
    if (edits.length === 0) await writeNew(builder, editor, job, placement);
  }
  const sheets = await builder.finish();
  return { rows: builder.rows, sheets };
}
