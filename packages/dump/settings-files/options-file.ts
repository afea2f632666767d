import { isRecord, messageOf, nameOptionsWith, shape } from '../../core/index.js';
import { withTheme } from '../../export/index.js';
import type { ExportOptions } from '../../rowcast/index.js';
import { EXPORT_CHECKS } from '../export-options.js';
import type { Fault } from '../validation.js';
import { readSettingsFile } from './settings-file.js';

const PATH_KEYS = ['template', 'tempDir'] as const;
const checkOptions = shape(EXPORT_CHECKS);

/** Each key is checked alone, so that all faults are found, and each with its line. */
function faultsOf(options: Record<string, unknown>): Fault[] {
  // What is wrong is a key of the file, and not the flag that stands for it.
  const namer = nameOptionsWith(undefined);
  const faults = Object.entries(options).flatMap(([key, value]) => {
    try {
      checkOptions({ [key]: value }, '');
      return [];
    } catch (error) {
      const message = messageOf(error);
      const namesKey = message.startsWith(key) || message.startsWith(`Unknown option "${key}`);
      return { path: [key], message: namesKey ? message : `${key}: ${message}` };
    }
  });
  nameOptionsWith(namer);
  return faults;
}

/** Reads and checks a YAML or JSON file of export options. A theme that is an object is merged into them. */
export async function readOptionsFile(file: string): Promise<ExportOptions> {
  const { content, refuse, beside } = await readSettingsFile(file, 'options file', 'INVALID_OPTION');
  const options = withTheme(content ?? {});
  if (!isRecord(options)) return refuse([{ path: [], message: 'must hold options by name, such as theme: report' }]);
  // JSON has no dates.
  const { properties } = options;
  if (isRecord(properties) && /^\d{4}-\d\d-\d\d/.test(String(properties.created)))
    properties.created = new Date(String(properties.created));
  const faults = faultsOf(options);
  if (faults.length > 0) refuse(faults, ({ message }) => message);
  for (const key of PATH_KEYS) if (typeof options[key] === 'string') options[key] = beside(options[key], [key]);
  return options;
}
