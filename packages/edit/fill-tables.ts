import { describeValue, optionName, RowcastError, type Warnings } from '../core/index.js';
import { type BookBuilder, humanize, type SheetOptions, settingsOf, tableNameOf } from '../export/index.js';
import type { SourceTable, XlsxEditor } from '../formats/xlsx/index.js';
import { type CellPosition, emptySheet, parseAddress, type SheetModel, sameName } from '../sheet/index.js';
import { layoutOptions, NOT_FOR_COLUMNS, NOT_FOR_TABLES, type PlacedRequest } from './placements.js';
import { templateLook, withDefaults } from './template-look.js';

/** A table of the file's, and the rows for it. */
export interface Fill {
  target: SourceTable;
  request: PlacedRequest;
}

/** A sheet whose rows have been read, and wait to be written. */
export interface Planned {
  sheet: SheetModel;
  tables: PlacedRequest[];
}

export function cornerOf({ startAt }: SheetOptions): CellPosition | undefined {
  return typeof startAt === 'string' ? parseAddress(startAt) : startAt;
}

export function intoTable(editor: XlsxEditor, name: string, request: PlacedRequest): Fill {
  const target = editor.source.named(name);
  const asked = request.options.sheet ?? target.sheet;
  if (sameName(asked, target.sheet)) return { target, request };
  const message = `The table ${target.table.name} is on "${target.sheet}", not on ${describeValue(asked)}. Leave ${optionName('the sheet option')} out.`;
  throw new RowcastError('INVALID_OPTION', message, { sheet: target.sheet });
}

const without = <Options extends object>(options: Options, keys: readonly string[]): Options =>
  Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key))) as Options;

/**
 * Finds the data that rows are appended to, or nothing on an empty sheet. The call that appends is often the one that
 * made the sheet, so its layout is no error here.
 */
export async function underData(
  editor: XlsxEditor,
  sheet: string,
  request: PlacedRequest,
  warnings: Warnings,
): Promise<Fill | undefined> {
  const { options } = request;
  const found = await editor.source.dataOn(sheet, cornerOf(options), options.header !== false);
  const name = tableNameOf(options);
  const [target, other] = found.length > 1 && name ? [editor.source.named(name)] : found;
  if (other) {
    const names = found.map(({ table }) => table.name).join(', ');
    throw new RowcastError(
      'INVALID_OPTION',
      `"${sheet}" has several tables: ${names}. Name one with ${optionName('intoTable')}.`,
      {
        sheet,
      },
    );
  }
  if (!target) return undefined;
  const unused = layoutOptions(options).filter((key) => !['startAt', 'header', 'table'].includes(key));
  if (unused.length > 0) {
    const message = `"${sheet}" keeps its layout when rows are appended, so ${unused.map(optionName).join(', ')} can apply only when the sheet is made.`;
    warnings.add('OPTION_IGNORED', message, { sheet, topic: 'append' });
  }
  const columns = Object.entries(options.columns ?? {}).map(([key, column]) => [
    key,
    column && without(column, NOT_FOR_COLUMNS),
  ]);
  const kept = { ...without(options, NOT_FOR_TABLES), columns: options.columns && Object.fromEntries(columns) };
  return { target, request: { ...request, options: kept } };
}

/** Reads the rows for a table, and has the editor make room for them. */
export async function planFill(
  builder: BookBuilder,
  editor: XlsxEditor,
  { target, request }: Fill,
  warnings: Warnings,
): Promise<Planned> {
  const { ifSheetExists, rowStyle, theme } = request.options;
  const slot = await editor.source.slot(target, { appends: ifSheetExists === 'append', stylesRows: Boolean(rowStyle) });
  const { data, rows, isUnnamed } = slot;
  // The table has its headers already, so a theme's serve only to find the columns that it does not have by name.
  const byName = (column: string): string =>
    target.table.columns.some((own) => sameName(own.name.trim(), column.trim())) ? column : humanize(column);
  const headers = theme === undefined || isUnnamed ? undefined : byName;
  const defaults = {
    table: false,
    header: false,
    freeze: false,
    startAt: { row: rows.top, column: rows.left },
    headers,
  };
  const rowFormats = new Set<string | number>();
  const tables = [{ ...withDefaults(request, defaults, rowFormats), columnOf: isUnnamed ? undefined : slot.columnOf }];
  const sheet = emptySheet(target.sheet, settingsOf(tables));
  const planned = await builder.planSheet(sheet, tables);
  const names = planned.tables[0]?.columns.map(({ name }) => name) ?? [];
  slot.take(names, planned.rows, warnings);
  await editor.fill(sheet, slot, templateLook([request.options], rowFormats));

  const moved = (column: number): number => (isUnnamed ? column : slot.columnOf(names[column - data.left]));
  for (const link of sheet.links) link.column = moved(link.column);
  // A rule is for the whole column, so that appending again finds it there.
  for (const { range } of [...(sheet.conditionalFormats ?? []), ...(sheet.validations ?? [])])
    Object.assign(range, { top: data.top, left: moved(range.left), right: moved(range.left) });
  sheet.numbersAsText = [{ ...data, bottom: slot.bottom }];
  return { sheet, tables };
}
