import { Warnings } from '../core/index.js';
import {
  headerOption,
  limitRows,
  type OpenFile,
  type ReadOptions,
  type RowRuns,
  type SheetInfo,
  type Table,
  tableRuns,
} from '../read/index.js';
import type { DecodedCell, DecodedLayout, DecodedRow, DefinedName, DocumentProperties } from '../sheet/index.js';

/** Stands for a file: the names in a formula mean the sheets and ranges of the same one. */
export interface Origin {
  properties: DocumentProperties;
  unread: ReadonlySet<string>;
  /** Whether it took a password. */
  encrypted?: boolean;
  /** How many sheets it has. */
  sheets: number;
}

/** A sheet on its way from reader to writer. Its rows are read anew, through every filter, each time that they are asked for. */
export interface FlowSheet extends SheetInfo {
  origin: Origin;
  layout: DecodedLayout;
  /** -1 for none. */
  headerRow: number;
  /** Whether it comes from a format without column widths. */
  fit: boolean;
  rows(): RowRuns;
}

export interface FlowName extends DefinedName {
  origin: Origin;
}

export interface Flow {
  sheets: FlowSheet[];
  names: FlowName[];
  warnings: Warnings;
  /** The user's limit on the empty cells of a CSV file. */
  mostEmptyCells?: number;
  /** Whether table references have been spelled as ranges. */
  plainFormulas?: boolean;
}

export type Step = (flow: Flow) => Promise<Flow>;

export function infoOf({ file, name, index, visibility }: SheetInfo): SheetInfo {
  return { file, name, index, visibility };
}

async function firstTable(runs: RowRuns, header: number | false | undefined): Promise<Table> {
  // The cells keep their text, so a repeated header is renamed in no file.
  const tables = tableRuns(runs, { sheet: '', header, warnings: new Warnings() });
  const { value } = await tables.next();
  await tables.return(undefined);
  return value.table;
}

export function tableOf(sheet: FlowSheet): Promise<Table> {
  return firstTable(sheet.rows(), sheet.headerRow >= 0 && sheet.headerRow);
}

/** `byHeader` says that rows will be filtered, joined or themed, so that a wrong header would change the values. */
export async function startFlow(
  files: readonly OpenFile[],
  options: ReadOptions,
  warnings: Warnings,
  byHeader: boolean,
): Promise<Flow> {
  const flow: Flow = { sheets: [], names: [], warnings, mostEmptyCells: options.limits?.emptyCells };
  const limit = options.metadataOnly ? 0 : options.limit;
  for (const { file, book, sheets } of files) {
    const { properties, unread, encrypted } = book;
    const origin = { properties, unread, encrypted, sheets: book.sheets.length };
    for (const name of book.names) flow.names.push({ ...name, origin });
    for (const sheet of sheets) {
      const rows = (): RowRuns => limitRows(sheet.rows(true), limit);
      const { headerRow, notes } = await firstTable(rows(), headerOption(options));
      for (const { code, message, row } of byHeader ? notes : [])
        if (code === 'VALUE_GUESSED') warnings.add(code, message, { sheet: sheet.name, row, topic: 'header' });
      flow.sheets.push({
        ...infoOf({ ...sheet, file }),
        origin,
        layout: await sheet.layout(),
        headerRow,
        fit: book.format === 'csv',
        rows,
      });
    }
  }
  return flow;
}

/** The sheet with each row changed, or dropped where `change` gives nothing. */
export function mapRows(sheet: FlowSheet, change: (row: DecodedRow) => DecodedRow | undefined): FlowSheet {
  return {
    ...sheet,
    async *rows() {
      for await (const run of sheet.rows()) yield run.flatMap((row) => change(row) ?? []);
    },
  };
}

export function mapCells(sheet: FlowSheet, change: (cell: DecodedCell) => DecodedCell | undefined): FlowSheet {
  return mapRows(sheet, (row) => {
    const cells: DecodedCell[] = [];
    for (const cell of row.cells) {
      const changed = change(cell);
      if (changed) cells.push(changed);
    }
    return { ...row, cells };
  });
}
