import { type Command, Option } from 'commander';
import { RowcastError } from '../../core/index.js';
import type { Finding } from '../../dump/check/index.js';
import { printIgnored } from '../print-report.js';
import { addServiceFlags, type ServiceFlags, serve } from '../serve.js';
import { stopSignal } from '../stop-signal.js';
import { printable } from '../text.js';

interface ScheduleFlags extends ServiceFlags {
  check?: boolean;
  once?: string;
  period?: string;
}

function printFinding(label: string, { ok, message }: Finding): void {
  console.log(printable(`${label.padEnd(15)}${ok ? 'ok' : 'FAILED'}: ${message}`));
  if (!ok) process.exitCode = 1;
}

async function check(file: string): Promise<void> {
  const { checkJobs } = await import('../../dump/check/index.js');
  const { jobs, redis } = await checkJobs(file);
  for (const { job, database, destination, email, timeZone, next } of jobs) {
    console.log(job);
    printFinding('  database', database);
    printFinding('  destination', destination);
    if (email) printFinding('  email', email);
    for (const { time, period } of next) {
      // Swedish dates read as ISO 8601 does.
      console.log(
        `  next run     ${time.toLocaleString('sv', { timeZone })} ${timeZone} (${time.toISOString()})${period ? ` for ${period}` : ''}`,
      );
    }
  }
  if (redis) printFinding('redis', redis);
}

async function runSchedule(file: string, flags: ScheduleFlags): Promise<void> {
  if (flags.concurrency !== undefined && (flags.check || flags.once !== undefined))
    printIgnored('--concurrency', 'it applies only to a scheduler that keeps running');
  if (flags.period !== undefined && flags.once === undefined)
    throw new RowcastError('INVALID_OPTION', '--period needs --once. Add --once with the name of the job.');
  if (flags.check) return check(file);
  if (flags.once === undefined) return serve('scheduleDumps', file, flags);
  const signal = stopSignal();
  const { runDumpJob } = await import('../../dump/index.js');
  await runDumpJob(file, flags.once, { signal, period: flags.period });
}

export function addScheduleCommand(program: Command): void {
  addServiceFlags(
    program.command('schedule').description('keep running, and start the dumps of a job file at their scheduled times'),
  )
    .addOption(new Option('--check', 'test the connections, print the next run times, and exit').conflicts('once'))
    .option('--once <job>', 'run one job now, and exit')
    .option('--period <name>', 'with --once, run the job for a past period, such as 2024-03-31')
    .action(runSchedule);
}
