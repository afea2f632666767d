import { once } from 'node:events';
import type { Command } from 'commander';
import { wholeNumber } from './flag-values.js';
import { stopSignal } from './stop-signal.js';

export interface ServiceFlags {
  concurrency?: number;
}

export function addServiceFlags(command: Command): Command {
  return command
    .argument('<jobs>', 'a job file, in YAML or JSON')
    .option(
      '--concurrency <count>',
      'how many tables to write at once: with Redis, in this whole process (default: 2); without it, in each run',
      wholeNumber,
    );
}

/** Runs a scheduler or worker until a signal stops it. */
export async function serve(
  start: 'scheduleDumps' | 'startDumpWorker',
  file: string,
  flags: ServiceFlags,
): Promise<void> {
  const signal = stopSignal();
  const dump = await import('../dump/index.js');
  const service = await dump[start](file, { concurrency: flags.concurrency });
  if (!signal.aborted) await once(signal, 'abort');
  await service.stop();
}
