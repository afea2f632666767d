import { overFileOptions, withTheme } from '../../export/index.js';
import type { ExportOptions } from '../../rowcast/index.js';
import type { Settings } from '../options.js';
import { fillPattern } from '../placeholders.js';
import { placeholdersOf } from './moment.js';
import { entriesFor, type Task } from './task.js';

/** A task's own export options over the dump's, as a sheet's go over its file's. */
export function exportOptionsFor(task: Task, settings: Settings): ExportOptions {
  const options = entriesFor(task, settings).reduce<ExportOptions>(
    (under, entry) => (entry.options ? overFileOptions<ExportOptions>(under, entry.options) : under),
    { ...settings.options },
  );
  const values = { ...placeholdersOf(settings.name, task.moment), table: task.label };
  const given = Object.entries(withTheme(options)).filter(([, value]) => value !== undefined);
  const isPattern = (key: string): boolean => key === 'title' || key === 'sheet';
  return Object.fromEntries(given.map(([key, value]) => [key, isPattern(key) ? fillPattern(value, values) : value]));
}
