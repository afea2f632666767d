import { createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { SOURCE_OPTION_CHECKS } from '../../adapters/index.js';
import { SHEET_OPTION_CHECKS } from '../../packages/export/index.js';
import { exportBuffer, FORMATS, type Report, RowcastError } from '../../packages/rowcast/index.js';
import { Workbook } from '../../packages/workbook/index.js';
import { WORKBOOK_OPTION_CHECKS } from '../../packages/workbook/options.js';
import { type Options, TRIALS, type Trial, UNSAMPLED } from './option-samples.js';
import { sourcesOfEveryKind } from './option-sources.js';

const sources = sourcesOfEveryKind();
const KINDS = Object.keys(sources);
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

type Write = (options: Options) => Promise<[content: Buffer, report: Report]>;

const exporting =
  (kind: string, format: string): Write =>
  async (options) => {
    const [data, needed] = sources[kind]();
    const content = await exportBuffer(data, { format, ...needed, ...options });
    return [content, content.report];
  };

async function saved(workbook: Workbook, format: string): ReturnType<Write> {
  const stream = new PassThrough();
  return Promise.all([buffer(stream), workbook.save(stream, { format })]);
}

async function outcome(write: Write, options: Options): Promise<string> {
  const [content, { warnings }] = await write(options);
  return createHash('sha1').update(content).update(JSON.stringify(warnings)).digest('hex');
}

/** Tries each option, and gives those that were ignored and those that were refused. */
async function cross(write: Write, trials: Trial[]) {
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

function unexplained(ignored: string[], place: string): string[] {
  const explained = UNCHANGED.flatMap(([options, where]) => (where.test(place) ? options.split(' ') : []));
  return ignored.filter((name) => !explained.includes(name));
}

const only = (...names: string[]) => TRIALS.filter(({ name }) => names.includes(name));

describe('every option is applied, refused or reported', () => {
  it('has a sample value for each option', () => {
    expect(UNSAMPLED).toEqual([]);
  });

  // Sheets and CSV are the two paths from a source, so each source takes both, and the sources share out the other formats.
  const others = Object.keys(FORMATS).filter((format) => format !== 'xlsx' && format !== 'csv');
  const pairs = [
    ...KINDS.flatMap((kind) => [
      [kind, 'xlsx'],
      [kind, 'csv'],
    ]),
    ...others.map((format, index) => [KINDS[(index + 1) % KINDS.length], format]),
  ];

  it.each(pairs)('from %s to %s', async (kind, format) => {
    // Deriving a key is slow on purpose, and it is the finished file that is encrypted.
    const trials = TRIALS.filter(({ name }) => name !== 'password' || format !== 'xlsx' || kind === 'objects');
    const { ignored, refused } = await cross(exporting(kind, format), trials);
    expect(unexplained(ignored, `${kind} ${format}`)).toEqual([]);
    const misfits =
      format === 'xlsx' ? ['gzip', 'filename', 'longText'] : ['gzip', 'filename', 'longText', 'template', 'password'];
    expect(refused.filter((name) => ![...ALWAYS_REFUSED, ...misfits].includes(name))).toEqual([]);
  });

  it.each(['xlsx', 'xml', 'xls', 'csv'])('in addData, to %s', async (format) => {
    const known = { ...SHEET_OPTION_CHECKS, ...SOURCE_OPTION_CHECKS };
    const write: Write = (options) => {
      const workbook = new Workbook();
      workbook.addSheet('Items').addData(sources.objects()[0], options);
      return saved(workbook, format);
    };
    const { ignored } = await cross(
      write,
      TRIALS.filter(({ name }) => name.split('.')[0] in known),
    );
    expect(unexplained(ignored, `addData ${format}`)).toEqual([]);
  });

  it.each(['xlsx', 'xml', 'xls', 'csv'])('of a workbook, to %s', async (format) => {
    const write: Write = ({ columns, ...options }) => {
      const workbook = new Workbook(options);
      workbook.addSheet('Items').addData(sources.objects()[0], { columns });
      return saved(workbook, format);
    };
    const trials = only(...Object.keys(WORKBOOK_OPTION_CHECKS));
    expect(trials).toHaveLength(Object.keys(WORKBOOK_OPTION_CHECKS).length);
    expect(unexplained((await cross(write, trials)).ignored, `workbook ${format}`)).toEqual([]);
  });

  it.each(['xlsx', 'xml', 'xls'])('on a second sheet, to %s', async (format) => {
    const [data] = sources.objects();
    const write: Write = async (options) => {
      const content = await exportBuffer(
        [
          { data, sheet: 'First' },
          { data, ...options },
        ],
        { format },
      );
      return [content, content.report];
    };
    const trials = only('visibility', 'active', 'selected', 'firstVisible');
    expect(await cross(write, trials)).toEqual({ ignored: [], refused: [] });
  });

  it.each(['xlsx', 'xls', 'csv'])('without a header row, to %s', async (format) => {
    const write: Write = (options) => exporting('objects', format)({ header: false, table: false, ...options });
    const trials = TRIALS.filter(({ name }) => /(?<!computed\.|^)header$|headers|headerStyle|note|Comments/.test(name));
    const filter = { name: 'autofilter', with: { autofilter: true }, without: {} };
    expect(await cross(write, [...trials, filter])).toEqual({ ignored: [], refused: [] });
  });

  it('lets strict pass an option that is ignored without loss', async () => {
    const options = { format: 'xls', strict: true, header: false, headers: 'humanized', table: { firstColumn: true } };
    const { report } = await exportBuffer([{ id: 1 }], options);
    expect(report.warnings).toMatchObject([
      { code: 'OPTION_IGNORED', message: expect.stringContaining('no header row, so headers') },
      { code: 'OPTION_IGNORED', message: expect.stringContaining('without table.firstColumn') },
    ]);
  });
});
