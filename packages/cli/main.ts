#!/usr/bin/env node
import { createRequire } from 'node:module';
import { Command } from 'commander';
import {
  addConvertCommand,
  addDumpCommand,
  addExportCommand,
  addInspectCommand,
  addRestoreCommand,
  addScheduleCommand,
  addStatusCommand,
  addTablesCommand,
  addVerifyCommand,
  addWorkerCommand,
} from './commands/index.js';
import { nameFlagsOf } from './flag-names.js';
import { refuseRepeatedFlags } from './repeated-flags.js';
import { runProgram } from './run-program.js';

const { version } = createRequire(import.meta.url)('rowcast/package.json') as { version: string };

// Subcommands copy these settings when they are added.
const program = new Command('rowcast')
  .description('Database queries to spreadsheets that are right the first time.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .hook('preAction', (_program, command) => nameFlagsOf(command))
  .exitOverride();

addExportCommand(program);
addTablesCommand(program);
addConvertCommand(program);
addInspectCommand(program);
addDumpCommand(program);
addVerifyCommand(program);
addRestoreCommand(program);
addScheduleCommand(program);
addStatusCommand(program);
addWorkerCommand(program);
refuseRepeatedFlags(program);

void runProgram(program);
