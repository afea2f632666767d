import { Command } from 'commander';
import { vi } from 'vitest';
import * as commands from '../../packages/cli/commands/index.js';
import { nameFlagsOf } from '../../packages/cli/flag-names.js';
import { refuseRepeatedFlags } from '../../packages/cli/repeated-flags.js';
import { nameOptionsWith } from '../../packages/core/index.js';

/** The real commands, without a process of their own. */
export function cliProgram(): Command {
  const program = new Command('rowcast')
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .hook('preAction', (_program, command) => nameFlagsOf(command));
  for (const add of Object.values(commands)) add(program);
  refuseRepeatedFlags(program);
  return program;
}

/** Runs a command here, which is many times as quick as starting it. `error` is the message that it fails with. */
export async function runCli(...args: string[]) {
  const lines = { log: [] as string[], error: [] as string[] };
  const spies = (['log', 'error'] as const).map((name) =>
    vi.spyOn(console, name).mockImplementation((line) => void lines[name].push(line)),
  );
  const error: string | undefined = await cliProgram()
    .parseAsync(args, { from: 'user' })
    .then(
      () => undefined,
      ({ message }) => message,
    );
  for (const spy of spies) spy.mockRestore();
  nameOptionsWith(undefined);
  return { error, stdout: lines.log.join('\n'), stderr: lines.error.join('\n') };
}
