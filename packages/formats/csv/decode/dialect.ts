import { describeValue, RowcastError, readOptionName } from '../../../core/index.js';
import type { DecodeContext } from '../../../sheet/index.js';
import { commentTest } from './comments.js';
import { DELIMITERS, fitOf, isDecimalColumn, isSpaced } from './delimiter.js';
import type { CsvReadOptions } from './options.js';
import type { Dialect, Tally } from './record-splitter.js';
import type { Text } from './records.js';
import { type Trial, tryDialect } from './trial.js';

export interface CsvFile extends DecodeContext {
  sheet: string;
  options: CsvReadOptions;
  text: Text;
  /** The start of the text, in whole lines. */
  head: string;
  /** Whether that is all of it. */
  short: boolean;
  /** The delimiter of a `sep=` line. */
  declared: string | undefined;
}

/** A delimiter that fits the whole file this well needs no rival. */
const GOOD_FIT = 0.95;

function guessed({ warnings, sheet }: CsvFile, topic: string, message: string, row?: number): void {
  warnings.add('VALUE_GUESSED', message, { sheet, row, topic });
}

function dialectOf({ options, head }: CsvFile, delimiter: string): Dialect {
  const quote = options.quote === false ? '' : (options.quote ?? '"');
  const lines = head.split(/[\r\n]+/, 50).filter((line) => line !== '' && !line.startsWith(options.comment || '#'));
  // A quoted value may hold delimiters of its own.
  const bare = lines.map((line) => line.replace(/"[^"]*"/g, '').split(delimiter));
  const spaced = delimiter !== '' && delimiter !== ' ' && isSpaced(bare);
  const escaper = options.escape === quote ? '' : (options.escape ?? '');
  const isComment = commentTest(options, { delimiter, spaced }, bare[0]?.length);
  return { delimiter, spaced, quote, escape: escaper, multiline: true, isComment };
}

function flawsOf({ uneven, findings, failure }: Trial): number {
  return failure ? Infinity : uneven + findings.stray.count + findings.unescaped.count;
}

/** Tries the other ways to quote, each only where the usual one leaves a doubt that it could settle. */
async function tryQuoting({ options, head, limits }: CsvFile, text: Text, dialect: Dialect): Promise<Trial> {
  let best = await tryDialect(text, dialect, limits);
  const vary = (change: Partial<Dialect>): Promise<Trial> => tryDialect(text, { ...best.dialect, ...change }, limits);
  const free = options.quote === undefined;
  if (free && best.findings.quoted.count === 0 && head.includes("'") && dialect.delimiter !== "'") {
    const other = await vary({ quote: "'" });
    const { quoted, stray, unescaped, multiline } = other.findings;
    const sound = stray.count + unescaped.count + multiline.count === 0 && other.uneven <= best.uneven;
    const [first] = best.sample;
    const everywhere = quoted.count >= other.records && first?.fields.some((field) => field.trim()[0] === "'");
    if (sound && (other.uneven < best.uneven || everywhere)) best = other;
  }
  if (options.escape === undefined && flawsOf(best) > 0 && dialect.delimiter !== '\\') {
    const other = await vary({ escape: '\\' });
    if (flawsOf(other) < flawsOf(best) && other.records >= best.records - best.uneven) best = other;
  }
  if (!free) return best;
  const { swallowing, multiline } = best.findings;
  if (best.failure || (swallowing.count > 0 && swallowing.count === multiline.count)) {
    const other = await vary({ multiline: false });
    // Two lines may look like rows by chance. Between tabs, where few programs quote, it is seldom chance.
    const likely = dialect.delimiter === '\t' || other.records - best.records >= swallowing.count * 2;
    const better = best.failure
      ? other.uneven * 100 <= other.records
      : other.uneven < best.uneven || (other.uneven === best.uneven && likely);
    if (better && !other.failure) best = other;
  }
  const { quoted, stray, unescaped } = best.findings;
  if (best.uneven > 0 && quoted.count + unescaped.count > 0 && (dialect.delimiter === '\t' || stray.count > 0)) {
    const other = await vary({ quote: '' });
    const mended = best.uneven - other.uneven;
    if (!other.failure && mended > 0 && mended + stray.count >= quoted.count) best = other;
  }
  return best;
}

async function chooseDelimiter(file: CsvFile): Promise<Trial> {
  const { options, head, short, text } = file;
  const onWhole = (delimiter: string): Promise<Trial> => tryQuoting(file, text, dialectOf(file, delimiter));
  const given = options.delimiter ?? file.declared;
  if (given !== undefined) return onWhole(given);
  const candidates = DELIMITERS.filter((each) => each !== options.quote && each !== options.escape);
  const rank = async (attempt: (delimiter: string) => Promise<Trial>): Promise<Trial[]> => {
    const trials: Trial[] = [];
    for (const delimiter of candidates) trials.push(await attempt(delimiter));
    return trials.sort((a, b) => fitOf(b) - fitOf(a));
  };
  let trials = await rank((delimiter) => tryQuoting(file, () => [head], dialectOf(file, delimiter)));
  if (!short) {
    const favourite = await onWhole(trials[0].dialect.delimiter);
    const holds = fitOf(favourite) > 0 && favourite.uneven <= favourite.records * (1 - GOOD_FIT);
    trials = holds
      ? [favourite, ...trials.slice(1)]
      : await rank(async (delimiter) => (delimiter === favourite.dialect.delimiter ? favourite : onWhole(delimiter)));
  }
  const [best, rival] = trials;
  const name = ({ dialect }: Trial): string => describeValue(dialect.delimiter);
  if (fitOf(best) > 0) {
    const message = `The rows can be split at ${name(best)} or at ${name(rival)}, and the first of these was chosen. If that is wrong, set ${readOptionName('csv.delimiter')}.`;
    if (fitOf(rival) >= fitOf(best) * GOOD_FIT) guessed(file, 'delimiter', message);
    return best;
  }
  const failed = trials.find(({ failure }) => failure);
  if (failed) return failed;
  const common = trials.find((trial) => trial.split > 0 && (trial.split * 2 >= trial.records || !trial.dialect.spaced));
  if (common && !isDecimalColumn(common)) {
    const message = `The first line has no ${name(common)}, so the file is read as one column, although other lines have one. To split them, set ${readOptionName('csv.delimiter')}.`;
    guessed(file, 'delimiter', message);
  }
  return onWhole('');
}

/** An open quote on the last line, or before a last row that is too short, is where a download broke off. */
async function checkComplete({ text, options }: CsvFile, { findings, last, width, dialect }: Trial): Promise<void> {
  const { unclosed, quoted } = findings;
  if (unclosed.count === 0 || (dialect.delimiter === '\t' && quoted.count === 0 && options.quote === undefined)) return;
  if (last.row > unclosed.row && last.width >= width) return;
  let end = '';
  for await (const piece of text()) end = piece.at(-1) ?? end;
  if (/[\r\n]/.test(end) && last.width === width) return;
  const message = `The file seems to be truncated: a quote that opens in row ${unclosed.row + 1} never closes. Get a whole copy, or set ${readOptionName('csv.quote to false')} if the quote is part of the value.`;
  throw new RowcastError('TRUNCATED_FILE', message, { row: unclosed.row });
}

function report(file: CsvFile, { findings, dialect }: Trial): void {
  const { warnings, sheet, options } = file;
  const warn = (code: 'ROWS_SKIPPED' | 'ROWS_MALFORMED', topic: string, { count, row }: Tally, message: string) => {
    if (count > 0) warnings.add(code, message.replace('ROW', `row ${row + 1}`), { sheet, row, count, topic });
  };
  if (options.comment === undefined) {
    const message = `Lines that start with #, as ROW does, are skipped as comments. To read them, set ${readOptionName('csv.comment to false')}.`;
    warn('ROWS_SKIPPED', 'comments', findings.comments, message);
  }
  warn(
    'ROWS_MALFORMED',
    'stray quotes',
    findings.stray,
    `A quote in ROW starts a value and does not enclose it, so it is read as part of the value. If the file quotes nothing, set ${readOptionName('csv.quote to false')}; if it escapes quotes, set ${readOptionName('csv.escape')}.`,
  );
  warn(
    'ROWS_MALFORMED',
    'unescaped quotes',
    findings.unescaped,
    `A quoted value in ROW holds quotes that are not doubled, and they are read as part of it. If that is wrong, set ${readOptionName('csv.escape')} or ${readOptionName('csv.quote')}.`,
  );
  if (options.quote !== undefined) return;
  warn(
    'ROWS_MALFORMED',
    'swallowed rows',
    findings.swallowing,
    `A quoted value in ROW runs over lines that look like rows of their own. If they are, set ${readOptionName('csv.quote to false')}.`,
  );
  if (dialect.quote === '"') return;
  const how =
    dialect.quote === '' ? 'Quotes are read as part of the values' : 'Single quotes are read as enclosing values';
  guessed(
    file,
    'quote',
    `${how}, since that fits the rows best. If that is wrong, set ${readOptionName('csv.quote')}.`,
  );
}

/** Chooses the delimiter and the quoting that fit the whole file, and reports what is left in doubt. */
export async function chooseDialect(file: CsvFile): Promise<Trial> {
  const trial = await chooseDelimiter(file);
  if (trial.failure) throw trial.failure;
  await checkComplete(file, trial);
  report(file, trial);
  return trial;
}
