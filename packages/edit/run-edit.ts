import { inCode, optionName, RowcastError } from '../core/index.js';
import { exportTables, type Report } from '../export/index.js';
import { type Destination, destinationPath, type FileOptions, type Job, runJob } from '../output/index.js';
import { editTables } from './edit-tables.js';
import { allowingMacros, wantsMacros } from './macro-names.js';
import { openOriginal } from './open-original.js';
import type { EditOptions, PlacementOptions } from './options.js';
import { inTurn, watchFile } from './path-turns.js';
import type { PlacedRequest } from './placements.js';
import { lockFile } from './process-turns.js';

function refuse(message: string): never {
  throw new RowcastError('INVALID_OPTION', message);
}

function refuseSheetOptions({ intoTable, ifSheetExists }: PlacementOptions): void {
  if (intoTable === undefined && (ifSheetExists ?? 'append') === 'append') return;
  const option = intoTable === undefined ? 'ifSheetExists' : 'intoTable';
  refuse(
    `${optionName(option)} is for XLSX. A CSV file has no sheets or tables, and ${optionName('append')} adds rows at its end. Leave it out.`,
  );
}

/** Runs an export with `append` or `template`, to a copy of a file that exists. `prepare` runs within the job. */
export async function runEdit(
  destination: Destination,
  options: FileOptions & EditOptions,
  prepare: () => PlacedRequest[],
): Promise<Report> {
  const { append, template } = options;
  const path = append ? destinationPath(destination) : undefined;
  const macros = wantsMacros(destination, options);
  let unlock: (() => Promise<void>) | undefined;
  const run = (turn?: (job: Job) => Promise<void>): Promise<Report> =>
    runJob(destination, allowingMacros(destination, options), async (job) => {
      const requests = prepare();
      const isCsv = (job.format === 'csv' || job.format === 'tsv') && !job.zip;
      if (job.format !== 'xlsx' && (!isCsv || template !== undefined)) {
        const what =
          template === undefined
            ? `${optionName('append')} is for XLSX, CSV and TSV`
            : `${optionName('template')} is for XLSX`;
        const message = `${what}, not for ${job.zip ? 'ZIP' : job.format.toUpperCase()}. Use .xlsx${inCode(', or open the file with Workbook.open and save it')}.`;
        throw new RowcastError('UNSUPPORTED', message);
      }
      if (isCsv) for (const request of requests) refuseSheetOptions(request.options);
      if (append && path === undefined)
        refuse(
          `${optionName('append')} needs a path.${isCsv ? '' : ` For ${inCode('a stream or a response', 'standard output')}, give the workbook as ${optionName('template')}.`}`,
        );
      await turn?.(job);
      if (path !== undefined) unlock = await lockFile(path, job.signal);
      const source = path !== undefined && (await watchFile(job, path)) ? path : template;
      if (isCsv && typeof source === 'string') return (await import('./csv/index.js')).appendCsv(job, source, requests);
      if (source !== undefined) return editTables(job, await openOriginal(job, source), requests, macros);
      if (macros || requests.some(({ options }) => options.intoTable !== undefined)) {
        const message = `${path} does not exist, and a new file has no ${macros ? 'macros' : 'table to fill'}. Check the path, or give ${optionName('a template')}.`;
        throw new RowcastError('READ_FAILED', message);
      }
      return exportTables(job, requests);
    }).finally(() => unlock?.());
  return path === undefined ? run() : inTurn(path, run);
}
