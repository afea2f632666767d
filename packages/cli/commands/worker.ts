import type { Command } from 'commander';
import { addServiceFlags, type ServiceFlags, serve } from '../serve.js';

export function addWorkerCommand(program: Command): void {
  const command = program
    .command('worker')
    .description('run the dumps that a scheduler puts on the Redis queue of a job file');
  addServiceFlags(command).action((file: string, flags: ServiceFlags) => serve('startDumpWorker', file, flags));
}
