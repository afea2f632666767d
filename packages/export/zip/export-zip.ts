import type { Job } from '../../output/index.js';
import { NameSet } from '../../sheet/index.js';
import { exportCsv } from '../csv/index.js';
import type { Report, SheetReport } from '../report.js';
import type { TableRequest } from '../request.js';

/** Writes each table as a CSV file of the job's archive, one after another. */
export async function exportZip(job: Job, requests: readonly TableRequest[]): Promise<Pick<Report, 'rows' | 'sheets'>> {
  const given = new NameSet(requests.flatMap(({ options }) => options.sheet ?? []));
  const derive = (name: string | undefined): string => {
    let number = 1;
    while (given.has(`Sheet${number}`)) number++;
    return given.claim(name || `Sheet${number}`);
  };
  const sheets: SheetReport[] = [];
  let rows = 0;
  for (const request of requests) {
    const { source, options } = request;
    const sheet = await job.zip?.startFile(options.sheet ?? derive(source.name));
    const report = await exportCsv(job, { ...request, options: { ...options, sheet } }, rows);
    sheets.push(report);
    rows += report.rows;
  }
  return { rows, sheets };
}
