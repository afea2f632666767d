import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { exportBuffer, type Report, RowcastError } from '../../packages/rowcast/index.js';
import type { Options, Trial } from './option-samples.js';
import type { Source } from './option-sources.js';

const CSV = /csv|tsv|zip/;
const LEGACY = /(xml|xls)$/;

/** The pairs that rightly change nothing. `where` is matched against the way of writing and the format, as in `sheet csv`. */
const UNCHANGED: [options: string, where: RegExp, reason: string][] = [
  ['tempDir maxTempBytes timeout', /./, 'A small export reaches no limit, and needs no temporary file.'],
  ['active selected firstVisible', /xlsx|xml|xls/, 'The only sheet is all of these already.'],
  ['format', /xml/, 'The sample is this format.'],
  ['sheet', /csv|tsv/, 'The file has no name inside it, and the sheet of the report has this one.'],
  ['autofilter table.bandedRows', CSV, 'They turn off what CSV does not have.'],
  ['table.bandedRows', LEGACY, 'It turns off what the format does not have.'],
  ['lookahead', CSV, 'CSV has no widths or formats to fix, and every row has the same keys.'],
  [
    'headerStyle table freeze autofit table.name table.style table.bandedColumns table.firstColumn table.lastColumn',
    /^addData csv/,
    'A workbook that is saved as CSV reports its styles, tables and panes as dropped, also the default ones.',
  ],
  ['computed.formula', CSV, 'CSV holds what the value function gives.'],
  ['timeZone infinityText longNumbers', /^sheet /, 'A sheet holds no instant, infinity or number of over 15 digits.'],
];

/** The samples that no export of the table can take. Any other must work somewhere, or it tests only its own check. */
const ALWAYS_REFUSED = [
  'visibility',
  'maxRows',
  'signal',
  'onProgress',
  'append',
  'ifSheetExists',
  'intoTable',
  'strict',
];

export type Write = (options: Options) => Promise<[content: Buffer, report: Report]>;

export const exporting =
  (source: Source, format: string): Write =>
  async (options) => {
    const [data, needed] = source();
    const content = await exportBuffer(data, { format, ...needed, ...options });
    return [content, content.report];
  };

async function outcome(write: Write, options: Options): Promise<string> {
  const [content, { warnings }] = await write(options);
  return createHash('sha1').update(content).update(JSON.stringify(warnings)).digest('hex');
}

/** Tries each option, and gives those that were ignored and those that were refused. */
export async function cross(write: Write, trials: Trial[]) {
  const plain = new Map<string, Promise<string>>();
  const ignored: string[] = [];
  const refused: string[] = [];
  const attempt = async (trial: Trial) => {
    const key = JSON.stringify(trial.without, (_, value) => (typeof value === 'function' ? String(value) : value));
    if (!plain.has(key)) plain.set(key, outcome(write, trial.without).catch(String));
    const before = await plain.get(key);
    try {
      if ((await outcome(write, trial.with)) === before) ignored.push(trial.name);
    } catch (error) {
      if (!(error instanceof RowcastError) || /^(INTERNAL|INVALID_SOURCE|SOURCE_FAILED)$/.test(error.code)) throw error;
      refused.push(trial.name);
    }
  };
  for (const trial of trials) await attempt(trial);
  // Otherwise every option would seem to change the file.
  expect(await outcome(write, {})).toBe(await outcome(write, {}));
  return { ignored, refused };
}

export function unexplained(ignored: string[], place: string): string[] {
  const explained = UNCHANGED.flatMap(([options, where]) => (where.test(place) ? options.split(' ') : []));
  return ignored.filter((name) => !explained.includes(name));
}

/** Exports a source with each of the options, and fails for any that is ignored, or refused without cause. */
export async function expectNoneIgnored(kind: string, source: Source, format: string, trials: Trial[]) {
  const { ignored, refused } = await cross(exporting(source, format), trials);
  expect(unexplained(ignored, `${kind} ${format}`)).toEqual([]);
  const misfits = ['gzip', 'filename', 'longText', ...(format === 'xlsx' ? [] : ['template', 'password'])];
  expect(refused.filter((name) => ![...ALWAYS_REFUSED, ...misfits].includes(name))).toEqual([]);
}
