import { columnBatches } from './column-batches.js';
import { reportIgnoredOptions } from './ignored-options.js';
import { listInputs, type OpenFile, openFile, type ReadInput, releaseInputs } from './input/index.js';
import { checkReadOptions, headerOption, type ReadOptions } from './options.js';
import { quickBounds, type RowRuns, wantedRows } from './row-runs.js';
import { type TableRun, tableRuns } from './table.js';
import type { Row, StreamedSheet } from './types.js';
import { workbookInfo } from './workbook-info.js';

const BATCH_SIZE = 1000;

async function* inBatches(runs: RowRuns, size: number): AsyncGenerator<Row[]> {
  let batch: Row[] = [];
  for await (const run of runs) {
    for (const { cells } of run) {
      if (batch.push(cells as Row) < size) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

async function streamSheet(
  opened: OpenFile,
  sheet: OpenFile['sheets'][number],
  options: ReadOptions,
): Promise<StreamedSheet> {
  const { name, index, visibility } = sheet;
  const { warnings } = opened.context;
  const bounds = await (options.metadataOnly ? quickBounds(sheet) : sheet.statedBounds());
  const runs = (): RowRuns => wantedRows(sheet, bounds, options, warnings);
  const asTable = (): AsyncIterable<TableRun> =>
    tableRuns(runs(), { sheet: name, header: headerOption(options), warnings });
  return {
    file: opened.file,
    name,
    index,
    visibility,
    bounds,
    workbook: workbookInfo(opened),
    rows: {
      async *[Symbol.asyncIterator]() {
        for await (const run of runs()) for (const { cells } of run) yield cells as Row;
      },
    },
    rowBatches: { [Symbol.asyncIterator]: () => inBatches(runs(), options.batchSize ?? BATCH_SIZE) },
    async *objects() {
      for await (const { table, rows } of asTable()) for (const row of rows) yield table.toObject(row);
    },
    styled: true,
    discovers: true,
    batches: (context) => columnBatches(asTable(), context),
  };
}

async function* streamSheets(inputs: readonly ReadInput[], options: ReadOptions): AsyncGenerator<StreamedSheet> {
  try {
    checkReadOptions(options);
    for (const input of inputs) {
      const opened = await openFile(input, options);
      reportIgnoredOptions(options, [opened], opened.context.warnings);
      try {
        for (const sheet of opened.sheets) yield await streamSheet(opened, sheet, options);
      } finally {
        await opened.close();
      }
    }
  } finally {
    releaseInputs(inputs);
  }
}

/**
 * Streams the sheets of a workbook, or of several in turn, in flat memory. Nothing is opened before the loop starts,
 * and everything is closed however it ends.
 *
 * @example
 * for await (const sheet of openWorkbook('orders.xlsx')) {
 *   for await (const rows of sheet.rowBatches) await insert(rows);
 * }
 */
export function openWorkbook(
  input: ReadInput | readonly ReadInput[],
  options: ReadOptions = {},
): AsyncIterable<StreamedSheet> {
  const inputs = listInputs(input);
  return { [Symbol.asyncIterator]: () => streamSheets(inputs, options) };
}
