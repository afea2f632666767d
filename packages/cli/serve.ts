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
      'the tables that this process writes at once (default with Redis: 2), or each run without Redis',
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
