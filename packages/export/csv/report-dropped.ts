import { inCode, optionName } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import { SHEET_SETTING_CHECKS } from '../../sheet/index.js';
import type { Rows } from '../input/index.js';
import { columnsIn, type SheetOptions } from '../options.js';
import { hasTotals } from '../plan/index.js';

/** These are about looks, or about limits that CSV does not have, so nothing is lost without them. */
const LOOKS = [
  'formats',
  'table',
  'autofilter',
  'freeze',
  'autofit',
  'style',
  'headerStyle',
  'rowStyle',
  'wrap',
  'longNumbers',
  'longText',
] as const;
const COLUMN_LOOKS = ['numberFormat', 'width', 'style', 'headerStyle', 'wrap'] as const;

/** Reports the links that single cells have. */
export function reportCellLosses(job: Job, { vectors }: Rows, sheet: string): void {
  if (!vectors.some((vector) => vector?.links?.some(Boolean))) return;
  job.warnings.add('FEATURE_DROPPED', 'CSV cannot hold links, so their cells have only their text.', {
    sheet,
    topic: 'links',
    count: 0,
  }).count = 1;
}

/** Reports the options that CSV has no use for. */
export function reportDropped(job: Job, options: SheetOptions, sheet: string): void {
  const columns = columnsIn(options);
  const asked = {
    'a title': options.title,
    'a start cell': options.startAt,
    'a totals row': hasTotals(options) || undefined,
    [`formulas: a computed column ${inCode('has only what its value function gives', 'is left empty')}`]:
      options.computed?.find(({ value }) => !value),
    [`hidden columns, so they are written; ${optionName('select')} leaves them out`]: columns.find(
      (column) => column?.hidden,
    ),
    'conditional formats': columns.find((column) => column?.conditionalFormat),
    'further sheets, so all rows are in one file': options.rowsPerSheet,
    [`further sheets, so all rows are in one file; a .zip has a file for each value of ${optionName('splitBy')}`]:
      options.splitBy,
    'headings over groups of columns': columns.find(({ group }) => group),
    notes: options.columnComments || columns.find(({ note }) => note),
    'drop-downs and validation': columns.find(({ validation }) => validation),
    charts: options.charts?.[0],
    'sheet settings': Object.keys(SHEET_SETTING_CHECKS).find((key) => options[key as keyof SheetOptions] !== undefined),
    'document properties': job.options.properties,
  };
  for (const [topic, value] of Object.entries(asked)) {
    if (value !== undefined) job.warnings.add('FEATURE_DROPPED', `CSV cannot hold ${topic}.`, { sheet, topic });
  }
  const looks = new Set([
    ...LOOKS.filter((key) => options[key]),
    ...COLUMN_LOOKS.filter((key) => columns.some((column) => column[key] !== undefined && column[key] !== false)),
  ]);
  if (looks.size === 0) return;
  const message = `CSV holds values without formatting, so it ignores ${[...looks].map(optionName).join(', ')}.${looks.has('formats') || looks.has('numberFormat') ? ` To change how a value is written, use ${optionName('csv.dateFormat')}${inCode(' or map')}.` : ''}`;
  job.warnings.add('OPTION_IGNORED', message, { sheet, topic: 'looks' });
}
