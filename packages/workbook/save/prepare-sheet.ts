import type { PlannedData } from '../../export/index.js';
import {
  type BookModel,
  type CellRange,
  formulasIn,
  type NoteModel,
  rangesOverlap,
  rangeUnion,
  type SheetModel,
  type TableModel,
} from '../../sheet/index.js';
import { CellStyler, takeData } from '../sheet/index.js';
import { overlapError, type SheetState } from '../state/index.js';
import { CellEncoder, type SaveContext } from './cell-encoder.js';
import { fitColumns } from './fit-columns.js';
import { mergeOverlay } from './merge-overlay.js';
import { type RowRuns, withOverlays } from './overlays.js';
import { RowCursor } from './row-cursor.js';
import { settleTable } from './settle-table.js';
import { tableOverlays } from './table-overlay.js';

export interface PreparedSheet {
  model: SheetModel;
  /** Reads the sheet's data ahead of `write`, so that the model has its tables. `keepsLook` is for a sheet that exists. */
  planData(keepsLook?: boolean): Promise<PlannedData>;
  /** Gives how many rows had cells of the sheet's own. */
  write(): Promise<number>;
}

/** The `BookBuilder` keeps data clear of tables, merges and cells. */
function checkDataOverlaps(sheet: SheetState, placed: readonly TableModel[]): void {
  for (const { range } of placed) {
    if (sheet.filter && rangesOverlap(range, sheet.filter))
      throw overlapError(sheet.name, 'data', range, 'filter', sheet.filter);
    sheet.areas.checkRoom({ kind: 'table', range }, sheet.name);
  }
}

export function chartsOf(sheets: readonly SheetState[]): BookModel['charts'] {
  return sheets.flatMap(({ name, features }) => features.charts?.map((chart) => ({ sheet: name, chart })) ?? []);
}

/** Of merged cells, only the first shows its note. */
function shownNote({ areas }: SheetState, note: NoteModel): NoteModel {
  const area = areas.at(note.row, note.column);
  return area?.kind === 'merge' ? { ...note, row: area.range.top, column: area.range.left } : note;
}

/** Works out all that a writer needs before the rows. The sheet stays as it is, so that it can be saved again. */
export async function prepareSheet(sheet: SheetState, context: SaveContext): Promise<PreparedSheet> {
  const { job, builder, references } = context;
  const data = takeData(sheet);
  const tables: TableModel[] = [];
  for (const table of sheet.tables) tables.push(await settleTable(sheet, table, job.warnings));
  const styler = new CellStyler(sheet);
  const encoder = new CellEncoder(sheet, styler, context);
  const merges = sheet.areas.ranges('merge');
  const rows = (): RowRuns =>
    withOverlays(sheet.cells.packedBatches(), [
      ...sheet.tables.flatMap((table, index) => tableOverlays(sheet, table, tables[index], styler, job.warnings)),
      ...merges.map((range) => mergeOverlay(sheet, range, styler)),
    ]);
  const links = [...sheet.links.values()].sort((a, b) => a.row - b.row || a.column - b.column);
  for (const { target, location, row } of links) {
    if (location && !target) references.noteSheets(location, { sheet: sheet.name, row });
  }
  for (const text of formulasIn([sheet.features.conditionalFormats, sheet.features.validations])) {
    references.noteSheets(text, { sheet: sheet.name });
  }
  const defaultPixels = job.format === 'xls' || job.format === 'xml' ? sheet.file?.defaultPixels : undefined;
  const used = sheet.bounds && { ...sheet.bounds };
  const model: SheetModel = {
    // The sheet's data adds to these lists, and must not do so again with each save.
    ...Object.fromEntries(Object.entries(sheet.features).map(([name, list]) => [name, list?.slice()])),
    name: sheet.name,
    settings: sheet.settings,
    fromFile: sheet.file !== undefined,
    columns: sheet
      .withWidth(await fitColumns(sheet, rows, styler, job), defaultPixels)
      .map((layout) => encoder.layout(layout)),
    bounds: [...sheet.areas.all].reduce<CellRange | undefined>((all, { range }) => rangeUnion(all, range), used),
    rowOutlineLevels: sheet.rowOutlineLevels,
    freeze: sheet.freeze,
    filter: sheet.filter,
    tables: [...tables],
    merges,
    links,
    notes: [...sheet.notes.values()].map((note) => shownNote(sheet, note)),
    numbersAsText: encoder.numbersAsText,
  };
  return {
    model,
    planData: (keepsLook) =>
      builder.planSheet(
        model,
        data.map((placed) => ({ ...placed, keepsLook })),
      ),
    async write() {
      const cursor = new RowCursor(rows(), encoder);
      await builder.writeSheet(model, data, cursor);
      checkDataOverlaps(sheet, model.tables.slice(tables.length));
      return cursor.count;
    },
  };
}
