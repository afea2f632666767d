import { HEADER_SEARCH_ROWS } from '../../../sheet/index.js';
import type { Trial } from './trial.js';

/** Where two fit equally well, the one that is rarer in ordinary text is the delimiter. */
export const DELIMITERS = ['\t', ';', ',', '|'];

const DECIMAL_COMMA = /^-?(?:\d{1,3}(?:\.\d{3})+|\d+)(?:,\d+)?$/;
const NUMBER = /^\s*[-−(\p{Sc}]*\s?\d[\d.,\s]*[%\p{Sc})-]?\s*$/u;
const OTHER_DELIMITER = /\t|[;,|](?! )/;

/** A field that holds another delimiter, outside a number or a sentence, suggests that the other is the real one. */
function isClean(fields: readonly string[], delimiter: string): boolean {
  return fields.every((field) => !OTHER_DELIMITER.test(field.replaceAll(delimiter, '')) || NUMBER.test(field));
}

/** Whether a space follows each delimiter in the first lines that have any, and in most of the others. */
export function isSpaced(lines: readonly string[][]): boolean {
  const spaced = lines
    .map((fields) => fields.slice(1).filter(Boolean))
    .filter((later) => later.length > 0)
    .map((later) => later.every((field) => field[0] === ' '));
  return spaced.slice(0, 2).every(Boolean) && spaced.filter(Boolean).length * 2 > spaced.length;
}

/** One heading over numbers with decimal commas. */
export function isDecimalColumn({ sample, dialect }: Trial): boolean {
  const [heading, ...rows] = sample;
  return (
    dialect.delimiter === ',' &&
    heading?.fields.length === 1 &&
    rows.length > 0 &&
    rows.every(({ fields }) => DECIMAL_COMMA.test(fields.join(',')))
  );
}

/** A heading without the delimiter, over lines that have it only now and then, or as a sentence does: `Lee, Ann`. */
function isOneColumn(trial: Trial): boolean {
  const { sample, split, unsplit, dialect } = trial;
  if (sample[0].fields.length > 1) return false;
  if (isDecimalColumn(trial)) return true;
  const rows = sample.map(({ fields }) => fields).filter((fields) => fields.length > 1);
  const [head, next] = rows;
  const headed = next?.some((field) => NUMBER.test(field)) && !head?.some((field) => NUMBER.test(field));
  if (headed && unsplit < split * 10) return false;
  if (rows.length === 0 ? trial.records - split > HEADER_SEARCH_ROWS : split === 1 && trial.records > 2) return true;
  const prose = dialect.delimiter !== '\t' && rows.length > 0 && dialect.spaced;
  return unsplit > split || (prose && trial.findings.quoted.count < split);
}

/** From 0, for a character that is no delimiter, to 1 for even rows of clean fields. */
export function fitOf(trial: Trial): number {
  const { records, uneven, split, sample, findings, dialect } = trial;
  if (split === 0 || isOneColumn(trial)) return 0;
  const even = records - uneven;
  const evenness = (even + (split - even) / 2) / records;
  // A quote that does not enclose its field shows that the real delimiter was another.
  const misquoted = Math.min(1, (findings.stray.count + findings.unescaped.count) / records);
  const clean = sample.filter(({ fields }) => isClean(fields, dialect.delimiter));
  const head = sample.find(({ fields }) => fields.length * 2 > trial.width && fields.length > 1);
  const cleanHead = head && clean.includes(head);
  return evenness * (1 - misquoted / 2) * (0.5 + clean.length / sample.length / 2) * (cleanHead ? 1 : 0.6);
}
