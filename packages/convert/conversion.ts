import { resolve } from 'node:path';
import { aFunction, aString, shape, type Warning, Warnings } from '../core/index.js';
import type { Report } from '../export/index.js';
import { type Destination, type Job, runJob } from '../output/index.js';
import {
  checkReadOptions,
  listInputs,
  type OpenFile,
  openFile,
  type ReadInput,
  type ReadOptions,
  releaseInputs,
  reportIgnoredOptions,
  reportLostEncryption,
  type SheetInfo,
} from '../read/index.js';
import {
  type CellChange,
  type CellSubject,
  type ColumnChange,
  type ColumnSubject,
  callBack,
  type Filter,
  type RowChange,
  type RowSubject,
  type SheetChange,
} from './changes.js';
import { filterCells, filterColumns, filterRows, filterSheets, trimMargins } from './filters.js';
import { type Flow, type FlowSheet, infoOf, type Step, startFlow } from './flow.js';
import { withPlainFormulas } from './formulas.js';
import { joinSheets } from './join.js';
import { checkHasSheets, writeFlow } from './write-flow.js';
import { CONVERT_CHECKS, type ConvertOptions, writeThemed } from './write-themed.js';

/** Files on their way to a writer. Each filter gives a new chain, and nothing is read before `save` or `split`. */
export interface Conversion {
  sheets(filter: Filter<SheetInfo, SheetChange>): Conversion;
  columns(filter: Filter<ColumnSubject, ColumnChange>): Conversion;
  /** Sees each row below the header. */
  rows(filter: Filter<RowSubject, RowChange>): Conversion;
  /** Sees each cell below the header, more than once: it must give the same answer each time. */
  cells(filter: Filter<CellSubject, CellChange>): Conversion;
  /** Removes the empty rows and columns around each sheet's values. */
  trim(): Conversion;
  /** Puts all sheets below one another in one, matching columns by header. Default name: the first sheet's. */
  join(name?: string): Conversion;
  /** Writes all sheets to one file. */
  save(destination: Destination, options?: ConvertOptions): Promise<Report>;
  /** Writes each sheet to the path that `pathOf` gives. Sheets with the same path share a file. */
  split(pathOf: (sheet: SheetInfo) => string, options?: ConvertOptions): Promise<(Report & { file: string })[]>;
}

interface Plan {
  inputs: readonly ReadInput[];
  options: ReadOptions;
  steps: readonly Step[];
}

/** Opens the files, runs the filters and closes the files again after `use`. */
async function withFlow<T>(
  { inputs, options, steps }: Plan,
  { strict, signal, tempDir, theme }: ConvertOptions,
  use: (flow: Flow) => Promise<T>,
): Promise<T> {
  const warnings = new Warnings(strict);
  const files: OpenFile[] = [];
  try {
    checkReadOptions(options);
    const signals = [options.signal, signal].filter((each) => each !== undefined);
    const reading = { tempDir, ...options, signal: AbortSignal.any(signals) };
    for (const input of inputs) files.push(await openFile(input, reading, warnings));
    reportIgnoredOptions(options, files, warnings);
    let flow = await startFlow(files, options, warnings, steps.length > 0 || theme !== undefined);
    const partial = options.limit !== undefined || files.some(({ book, sheets }) => sheets.length < book.sheets.length);
    if (steps.length > 0 || partial) flow = withPlainFormulas(flow);
    for (const step of steps) flow = await step(flow);
    return await use(flow);
  } finally {
    for (const file of files) await file.close();
  }
}

/** CSV holds one sheet, so for a `.zip` each is written by itself. */
async function write(flow: Flow, job: Job, { theme }: ConvertOptions): Promise<Pick<Report, 'rows' | 'sheets'>> {
  if (flow.sheets.some(({ origin }) => origin.encrypted)) reportLostEncryption(job);
  if (theme) return writeThemed(flow, job, theme);
  if (!job.zip || flow.sheets.length < 2) return writeFlow(flow, job);
  const apart = flow.plainFormulas ? flow : withPlainFormulas(flow);
  const sheets: Report['sheets'] = [];
  let rows = 0;
  for (const sheet of apart.sheets) {
    const written = await writeFlow({ ...apart, sheets: [sheet] }, job);
    sheets.push(...written.sheets);
    rows += written.rows;
  }
  job.progress('writing', undefined, rows);
  return { rows, sheets };
}

async function save(plan: Plan, destination: Destination, options: ConvertOptions): Promise<Report> {
  let read: Warning[] = [];
  const report = await runJob(destination, options, (job) => {
    shape(CONVERT_CHECKS)(options, '');
    return withFlow(plan, { ...options, signal: job.signal }, async (flow) => {
      const written = await write(flow, job, options);
      read = flow.warnings.list();
      return written;
    });
  });
  return { ...report, warnings: [...read, ...report.warnings] };
}

async function split(
  plan: Plan,
  pathOf: (sheet: SheetInfo) => string,
  options: ConvertOptions,
): Promise<(Report & { file: string })[]> {
  aFunction(pathOf, 'The argument of split');
  shape(CONVERT_CHECKS)(options, '');
  return withFlow(plan, options, async (whole) => {
    checkHasSheets(whole);
    const flow = whole.plainFormulas ? whole : withPlainFormulas(whole);
    const groups = new Map<string, { file: string; sheets: FlowSheet[] }>();
    for (const sheet of flow.sheets) {
      const file = callBack(
        'split',
        () => pathOf(infoOf(sheet)),
        () => ({ sheet: sheet.name }),
      );
      aString(file, 'The path that the split callback gives');
      const group = groups.get(resolve(file)) ?? { file, sheets: [] };
      groups.set(resolve(file), group);
      group.sheets.push(sheet);
    }
    const reports: (Report & { file: string })[] = [];
    let reported = 0;
    for (const { file, sheets } of groups.values()) {
      const report = await runJob(file, options, (job) => write({ ...flow, sheets }, job, options));
      const read = flow.warnings.list().slice(reported);
      reported += read.length;
      reports.push({ file, ...report, warnings: [...read, ...report.warnings] });
    }
    return reports;
  });
}

function chain(plan: Plan): Conversion {
  const then = (step: Step): Conversion => chain({ ...plan, steps: [...plan.steps, step] });
  const filtering =
    <F>(name: string, toStep: (filter: F) => Step) =>
    (filter: F): Conversion => {
      aFunction(filter, `The argument of ${name}`);
      return then(toStep(filter));
    };
  const release = (): void => releaseInputs(plan.inputs);
  return {
    sheets: filtering('sheets', filterSheets),
    columns: filtering('columns', filterColumns),
    rows: filtering('rows', filterRows),
    cells: filtering('cells', filterCells),
    trim: () => then(trimMargins),
    join: (name) => then(joinSheets(name)),
    save: (destination, options = {}) => save(plan, destination, options).finally(release),
    split: (pathOf, options = {}) => split(plan, pathOf, options).finally(release),
  };
}

/**
 * Streams one file or several to any format, through filters if wanted. Values, formulas, styles, sizes and merges go
 * along, and the report's warnings list what does not.
 *
 * @example
 * await convertWorkbook(['jan.xls', 'feb.csv'])
 *   .rows(({ values }) => values.Status !== 'void')
 *   .join('Orders')
 *   .save('orders.xlsx');
 */
export function convertWorkbook(input: ReadInput | readonly ReadInput[], options: ReadOptions = {}): Conversion {
  return chain({ inputs: listInputs(input), options, steps: [] });
}
