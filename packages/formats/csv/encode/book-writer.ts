import { MAX_COLUMNS, MAX_ROWS, RowcastError } from '../../../core/index.js';
import { type BookWriter, columnLetters, type SheetModel, type WriterContext } from '../../../sheet/index.js';
import { CellWriter } from './cell-writer.js';
import { FieldWriter } from './field-writer.js';
import type { CsvOptions } from './options.js';

/** Leaves out what any saved workbook has, such as a selected cell, a paper size and margins. */
function chosenSettings({ settings, fromFile }: SheetModel): object {
  if (!fromFile) return settings;
  const { active, selected, firstVisible, selection, pageLayoutView, print = {}, ...chosen } = settings;
  const { orientation, fitToPages, header, footer, area, repeatRows, repeatColumns, rowBreaks, columnBreaks } = print;
  return {
    ...chosen,
    orientation,
    fitToPages,
    header,
    footer,
    area,
    repeatRows,
    repeatColumns,
    rowBreaks,
    columnBreaks,
  };
}

function droppedFeatures(sheet: SheetModel): Record<string, unknown> {
  return {
    'column layout': sheet.columns.some((column) => column && (!column.fitted || column.hidden || column.outlineLevel)),
    'frozen panes': sheet.freeze,
    filters: sheet.filter,
    tables: sheet.tables.length,
    'merged cells': sheet.merges.length,
    links: sheet.links.length,
    notes: sheet.notes?.length,
    'conditional formats': sheet.conditionalFormats?.length,
    validation: sheet.validations?.length,
    images: sheet.images?.length,
    charts: sheet.charts?.length,
    'sheet settings': Object.values(chosenSettings(sheet)).some((value) => value !== undefined),
  };
}

/** Writes a workbook's one sheet, cell by cell. */
export async function createCsvWriter(context: WriterContext, options: CsvOptions): Promise<BookWriter> {
  const { sink, warnings, book } = context;
  let current: { sheet: SheetModel; cells: CellWriter } | undefined;
  const fields = await FieldWriter.create(options, {
    sink,
    warnings,
    place: (column) => ({ sheet: current?.sheet.name, row: current?.cells.row, column: columnLetters(column) }),
  });
  const drop = (topic: string, row?: number): void => {
    warnings.add('FEATURE_DROPPED', `CSV cannot hold ${topic}. Save as XLSX to keep them.`, {
      sheet: current?.sheet.name,
      row,
      topic,
    });
  };
  return {
    limits: { rows: MAX_ROWS, columns: MAX_COLUMNS, sheetBytes: Infinity },
    async addSheet(sheet) {
      if (current) {
        throw new RowcastError(
          'UNSUPPORTED',
          `CSV holds one sheet, and "${sheet.name}" would be the second. Write each sheet to a file of its own, or save as XLSX.`,
          { sheet: sheet.name },
        );
      }
      current = { sheet, cells: new CellWriter(fields, sheet, context.styles, drop) };
      return current.cells;
    },
    async finish() {
      const features = {
        ...(current && droppedFeatures(current.sheet)),
        'defined names': book.names.length,
        'document properties': Object.values(book.properties).some((value) => value !== undefined),
      };
      for (const [topic, used] of Object.entries(features)) if (used) drop(topic);
      await fields.flush();
    },
    async discard() {},
  };
}
