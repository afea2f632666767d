import { isErrorValue } from './column-profile.js';
import type { CsvReadOptions } from './options.js';
import type { Dialect } from './record-splitter.js';

/** `#1` and `# of items` are data. */
const COMMENT_START = /^#(?!\d| of )/;

/**
 * Without the option, a line that starts with `#` is a comment only if it cannot be a row: it has no delimiter, but for
 * those that a space follows in a sentence, or it stands above a table of another `width`. So `#id,name` and `#ff0000,red` are rows.
 */
export function commentTest(
  { comment }: CsvReadOptions,
  { delimiter, spaced }: Pick<Dialect, 'delimiter' | 'spaced'>,
  width: number | undefined,
): Dialect['isComment'] {
  if (comment !== undefined) return comment === false ? undefined : (line) => line.startsWith(comment);
  return (line, leading) => {
    if (line[0] !== '#' || !COMMENT_START.test(line)) return false;
    const opening = leading && /^#(?:[\s#]|$)/.test(line);
    if (delimiter === '') return opening;
    const [first, ...rest] = line.split(delimiter);
    if (isErrorValue(first) || (first === '#' && rest.some(Boolean))) return false;
    if (opening && width !== undefined && rest.length + 1 !== width) return true;
    // A spreadsheet that saves the file again pads the comments to the table's width.
    return rest.every((part) => (part === '' ? opening : !spaced && delimiter !== '\t' && part[0] === ' '));
  };
}
