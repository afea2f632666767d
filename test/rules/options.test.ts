import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { SOURCE_OPTION_CHECKS } from '../../adapters/index.js';
import { SHEET_OPTION_CHECKS } from '../../packages/export/index.js';
import { exportBuffer, FORMATS } from '../../packages/rowcast/index.js';
import { Workbook } from '../../packages/workbook/index.js';
import { WORKBOOK_OPTION_CHECKS } from '../../packages/workbook/options.js';
import { cross, expectNoneIgnored, exporting, unexplained, type Write } from './option-cross.js';
import { TRIALS, UNSAMPLED } from './option-samples.js';
import { sourcesOfEveryKind } from './option-sources.js';

const sources = sourcesOfEveryKind();
const KINDS = Object.keys(sources);

async function saved(workbook: Workbook, format: string): ReturnType<Write> {
  const stream = new PassThrough();
  return Promise.all([buffer(stream), workbook.save(stream, { format })]);
}

const only = (...names: string[]) => TRIALS.filter(({ name }) => names.includes(name));

describe('every option is applied, refused or reported', () => {
  it('has a sample value for each option', () => {
    expect(UNSAMPLED).toEqual([]);
  });

  // Here every option meets every source, and every format. `options.full.ts` has each source in each format as well.
  it.each(KINDS)('from %s', async (kind) => {
    await expectNoneIgnored(kind, sources[kind], 'csv', TRIALS);
    // CSV only reports these, so a sheet has to show that they act on this source's values.
    const onValues = /^(columns\.(?!header)|rowStyle|columnComments|splitBy|charts|formats|long|lookahead|computed$)/;
    await expectNoneIgnored(
      kind,
      sources[kind],
      'xlsx',
      TRIALS.filter(({ name }) => onValues.test(name)),
    );
  });

  it.each(Object.keys(FORMATS))('to %s', (format) => expectNoneIgnored('objects', sources.objects, format, TRIALS));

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
    const write: Write = (options) => exporting(sources.objects, format)({ header: false, table: false, ...options });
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
