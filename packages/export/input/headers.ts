import { describeValue, messageOf, optionName, type Place, RowcastError, type Warnings } from '../../core/index.js';
import { cutText, NameSet } from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import { humanize } from '../theme/index.js';
import { claimAll, type Field } from './fields.js';

export interface HeaderContext {
  maxLength: number;
  warnings: Warnings;
  place: Place;
}

/** What the `headers` option makes of a column's name, if anything. */
function madeHeader(
  { name, source }: Field,
  { theme, headers = theme && 'humanized' }: SheetOptions,
): string | undefined {
  const given = source?.column.name ?? name;
  if (headers === undefined || given === '') return undefined;
  if (headers === 'humanized') return humanize(given) || undefined;
  let header: unknown;
  try {
    header = headers(name);
  } catch (cause) {
    throw new RowcastError('CALLBACK_FAILED', `The headers function threw: ${messageOf(cause)}`, {
      column: name,
      cause,
    });
  }
  if (typeof header === 'string' || header === undefined) return header || undefined;
  const message = `The headers function must give a string, and gave ${describeValue(header)} for "${name}".`;
  throw new RowcastError('CALLBACK_FAILED', message, { column: name });
}

/** Gives the fields distinct headers of at most `maxLength` characters, and reports each that had to change. */
export function withHeaders(
  fields: readonly Field[],
  options: SheetOptions,
  { maxLength, warnings, place }: HeaderContext,
): Field[] {
  const headed = fields.map((field) => field.options.header ?? madeHeader(field, options));
  const wanted = fields.map((field, index) => headed[index] ?? (field.name || `Column${index + 1}`));
  const headers = claimAll(
    new NameSet(),
    wanted.map((header) => header.toWellFormed()),
    maxLength,
  );
  return fields.map((field, index) => {
    const header = headers[index];
    const given = headed[index] ?? field.source?.column.name ?? field.name;
    if (header !== given) {
      const tooLong = cutText(given, maxLength) !== given;
      const reason = tooLong
        ? `is over ${maxLength} characters`
        : given === ''
          ? 'is empty'
          : 'is repeated or not valid text';
      const message = `The column name ${describeValue(given)} ${reason}, so its header is ${describeValue(header)}. Set ${optionName('its header option')} to choose another.`;
      warnings.add(tooLong ? 'TEXT_TRUNCATED' : 'COLUMN_RENAMED', message, {
        ...place,
        column: field.name,
        topic: 'header',
      });
    }
    return { ...field, header };
  });
}
