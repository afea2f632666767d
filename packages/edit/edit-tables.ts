import { describeValue, MAX_COLUMNS, RowcastError } from '../core/index.js';
import { BookBuilder, humanize, type Report, type SheetOptions, settingsOf, splitTables } from '../export/index.js';
import type { XlsxBook, XlsxEditor } from '../formats/xlsx/index.js';
import type { Job } from '../output/index.js';
import { emptySheet, NameSet, sameName } from '../sheet/index.js';
import { openEditor } from './open-editor.js';
import { type PlacedRequest, type Placement, placements } from './placements.js';
import { notingFormats, templateLook } from './template-look.js';

const tableNameOf = ({ table }: SheetOptions): string | undefined =>
  typeof table === 'object' ? table.name : undefined;

function withDefaults(request: PlacedRequest, defaults: SheetOptions, rowFormats: Set<string | number>): PlacedRequest {
  const given = Object.entries(request.options).filter(([, value]) => value !== undefined);
  const rowStyle = notingFormats(request.options, rowFormats);
  return { ...request, keepsLook: true, options: { ...defaults, ...Object.fromEntries(given), rowStyle } };
}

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
async function overlay(
  builder: BookBuilder,
  editor: XlsxEditor,
  name: string,
  given: readonly PlacedRequest[],
): Promise<void> {
  const rowFormats = new Set<string | number>();
  const tables = given.map((request) =>
    withDefaults(request, { table: false, autofilter: Boolean(request.options.table), freeze: false }, rowFormats),
  );
  const sheet = emptySheet(name, settingsOf(tables));
  const { blocks } = await builder.planSheet(sheet, tables);
  editor.patch(sheet, {
    blocks,
    restyle: templateLook(
      tables.map(({ options }) => options),
      rowFormats,
    ),
  });
  await builder.writeSheet(sheet, tables);
}

async function fill(builder: BookBuilder, editor: XlsxEditor, name: string, request: PlacedRequest): Promise<void> {
  const slot = await editor.slot(name);
  const { source, data, columnOf } = slot;
  const asked = request.options.sheet ?? source.sheet;
  if (!sameName(asked, source.sheet)) {
    const message = `The table ${source.table.name} is on "${source.sheet}", not on ${describeValue(asked)}. Leave the sheet option out.`;
    throw new RowcastError('INVALID_OPTION', message, { sheet: source.sheet });
  }
  const startAt = { row: data.top, column: data.left };
  // The table has its headers already, so a theme's serve only to find the columns that it does not have by name.
  const byName = (column: string): string =>
    source.table.columns.some((own) => sameName(own.name.trim(), column.trim())) ? column : humanize(column);
  const headers = request.options.theme === undefined ? undefined : byName;
  const defaults = { table: false, header: false, freeze: false, startAt, headers };
  const rowFormats = new Set<string | number>();
  const tables = [{ ...withDefaults(request, defaults, rowFormats), columnOf }];
  const sheet = emptySheet(source.sheet, settingsOf(tables));
  const [placed] = (await builder.planSheet(sheet, tables)).tables;
  editor.fill(sheet, slot, placed, templateLook([request.options], rowFormats));
  const moved = (column: number): number => columnOf(placed.columns[column - data.left].name);
  for (const link of sheet.links) link.column = moved(link.column);
  for (const { range } of sheet.validations ?? []) range.left = range.right = moved(range.left);
  await builder.writeSheet(sheet, tables);
}

function write(builder: BookBuilder, editor: XlsxEditor, job: Job, placement: Placement): Promise<void> {
  const { tables } = placement;
  const [{ source, options }] = tables;
  if (placement.way === 'fill') return fill(builder, editor, placement.table, tables[0]);
  if (placement.way === 'overlay') return overlay(builder, editor, placement.sheet, tables);
  let name = placement.way === 'add' ? (options.sheet ?? builder.names.deriveSheet(source.name)) : placement.sheet;
  if (placement.way === 'new') {
    name = builder.names.freeSheet(name);
    job.warnings.add(
      'SHEET_RENAMED',
      `The workbook has a sheet named "${placement.sheet}", so the new one is "${name}".`,
      { sheet: name },
    );
  }
  return builder.writeSheet(emptySheet(name, settingsOf(tables)), tables);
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
      'splitBy does not go with intoTable, which fills one table. Leave it out.',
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
  for (const placement of plan)
    if (placement.way === 'replace') await replace(editor, placement.sheet, placement.tables);

  const taken = [...editor.tables.map(({ table }) => table.name), ...book.workbook.names.map(({ name }) => name)];
  const given = plan.flatMap(({ tables }) => tables.flatMap(({ options }) => tableNameOf(options) ?? []));
  const known = new NameSet(taken);
  const clash = given.find((name) => known.has(name));
  if (clash) {
    const message = `${describeValue(clash)} names a table or a range in the workbook. Choose another name, or replace that table's rows with intoTable.`;
    throw new RowcastError('INVALID_NAME', message);
  }
  const builder = new BookBuilder(job, editor, {
    sheets: [...editor.sheetNames, ...requests.flatMap(({ options }) => options.sheet ?? [])],
    tables: [...taken, ...given],
  });
  for (const placement of plan) await write(builder, editor, job, placement);
  const sheets = await builder.finish();
  return { rows: builder.rows, sheets };
}
