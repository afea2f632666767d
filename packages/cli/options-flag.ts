import type { Command } from 'commander';
import type { ExportOptions } from '../rowcast/index.js';
import { nameFlagsOf } from './flag-names.js';

export function addOptionsFlag(command: Command): Command {
  return command.option('--options <file>', 'read export options from a JSON or YAML file; flags override them');
}

/** What `--options` gives. Later messages name the file where an option came from it. */
export async function optionsFromFile(command: Command): Promise<ExportOptions | undefined> {
  const path: string | undefined = command.getOptionValue('options');
  if (path === undefined) return undefined;
  const { readOptionsFile } = await import('../dump/settings-files/index.js');
  const options = await readOptionsFile(path);
  nameFlagsOf(command, { path, options });
  return options;
}
