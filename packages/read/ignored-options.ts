import { readOptionName, type Warnings } from '../core/index.js';
import type { OpenFile } from './input/index.js';
import type { ReadOptions } from './options.js';

/** Warns of each option that means nothing for any of these files. */
export function reportIgnoredOptions(
  { csv = {}, encoding, password }: ReadOptions,
  files: readonly OpenFile[],
  warnings: Warnings,
): void {
  const formats = files.map(({ book }) => book.format);
  const why = files.length > 1 ? 'no input is CSV' : 'the file is not CSV';
  const ignored = formats.includes('csv') ? [] : Object.entries(csv).filter(([, value]) => value !== undefined);
  const messages = ignored.map(([key]) => `${readOptionName(`csv.${key}`)} has no effect, as ${why}. Leave it out.`);
  if (encoding !== undefined && formats.every((format) => format === 'xlsx'))
    messages.push(
      `XLSX states its own encoding, so ${readOptionName('the encoding option')} has no effect. Leave it out.`,
    );
  if (password !== undefined && !files.some(({ book }) => book.encrypted))
    messages.push('The input opens without a password, so the one given has no effect. Leave it out.');
  for (const message of messages) warnings.add('OPTION_IGNORED', message, { topic: message });
}
