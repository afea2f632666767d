import type { Command } from 'commander';
import type { JobStatus } from '../../dump/jobs/index.js';
import { counted, printable, sizeText } from '../text.js';

function describe({ lastSuccess, overdue, due, error }: JobStatus): string {
  if (error) return error;
  if (!lastSuccess) return 'has never succeeded';
  const { finishedAt, rows, bytes } = lastSuccess;
  const next = due ? `, ${overdue ? 'was' : 'next'} due ${due}` : '';
  return `last success ${finishedAt} (${counted(rows, 'row')}, ${sizeText(bytes)})${next}`;
}

async function runStatus(file: string, flags: { json?: boolean }): Promise<void> {
  const { dumpStatus } = await import('../../dump/index.js');
  const statuses = await dumpStatus(file);
  const width = Math.max(...statuses.map(({ job }) => job.length));
  const lines = statuses.map((status) => {
    const verdict = status.error ? 'UNKNOWN' : status.overdue ? 'OVERDUE' : 'ok';
    return printable(`${status.job.padEnd(width)}  ${verdict.padEnd(7)}  ${describe(status)}`);
  });
  console.log(flags.json ? JSON.stringify(statuses, undefined, 2) : lines.join('\n'));
  if (statuses.some(({ overdue }) => overdue)) process.exitCode = 1;
}

export function addStatusCommand(program: Command): void {
  program
    .command('status')
    .description("show each job's last success, and exit with 1 if one is overdue")
    .argument('<jobs>', 'a job file, in YAML or JSON')
    .option('--json', 'print the status as JSON')
    .action(runStatus);
}
