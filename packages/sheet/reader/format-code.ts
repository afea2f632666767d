import { resolveNumberFormat } from '../style/index.js';
import { attempt } from './stored-values.js';

/** Far more than the 255 characters of a valid code. */
const MAX_LENGTH = 2000;
const NOT_A_LETTER_CODE = /"[^"]*"|\\.|[_*].|\[[^\]]*\]/g;

function accepted(code: string): string | undefined {
  return attempt(() => resolveNumberFormat(code));
}

/**
 * The code if it is valid. Other producers leave literal text unquoted, as in `0 kg`, so that is tried with quotes.
 * Failing that, a date at least stays a date.
 */
export function usableFormatCode(code: string): string | undefined {
  if (code.length > MAX_LENGTH) return undefined;
  const quoted = (): string =>
    code.replace(new RegExp(`${NOT_A_LETTER_CODE.source}|(\\p{L}+)`, 'gu'), (all, word: string | undefined) =>
      word === undefined || /^(?:[dmyhs]+|e|am|pm|general)$/i.test(word) ? all : `"${word}"`,
    );
  const usable = accepted(code) ?? accepted(quoted());
  if (usable !== undefined) return usable;
  const letters = code.replace(NOT_A_LETTER_CODE, '');
  const [date, time] = [/yy|dd|mmm/i.test(letters), /h+:m|m+:s/i.test(letters)];
  return [date && 'yyyy-mm-dd', time && 'hh:mm:ss'].filter(Boolean).join(' ') || undefined;
}
