import type { Warning } from '../core/index.js';
import type { ReadOptions } from './options.js';

/** A warning for each option that means nothing for files of these formats. */
export function ignoredReadOptions({ csv = {}, encoding }: ReadOptions, formats: readonly string[]): Warning[] {
  const ignored = formats.includes('csv') ? [] : Object.entries(csv).filter(([, value]) => value !== undefined);
  const messages = ignored.map(([key]) => `csv.${key} has no effect, as no input is CSV. Leave it out.`);
  if (encoding !== undefined && formats.every((format) => format === 'xlsx'))
    messages.push('XLSX states its own encoding, so the encoding option has no effect. Leave it out.');
  return messages.map((message) => ({ code: 'OPTION_IGNORED', count: 1, message }));
}
