import type { Job } from '../../output/index.js';
import { SHEET_SETTING_CHECKS } from '../../sheet/index.js';
import type { SheetOptions } from '../options.js';
import { hasTotals } from '../plan/index.js';

/** Reports the options that ask for content which CSV cannot hold. Looks, such as widths and formats, do not apply. */
export function reportDropped(job: Job, options: SheetOptions, sheet: string): void {
  const columns = [...Object.values(options.columns ?? {}), ...(options.computed ?? [])];
  const asked = {
    'a title': options.title,
    'a start cell': options.startAt,
    'a totals row': hasTotals(options) || undefined,
    'formulas: a computed column has only what its value function gives': options.computed?.find(({ value }) => !value),
    'hidden columns, so they are written; select leaves them out': columns.find((column) => column?.hidden),
    'conditional formats': columns.find((column) => column?.conditionalFormat),
    'further sheets, so all rows are in one file': options.rowsPerSheet,
    'sheet settings': Object.keys(SHEET_SETTING_CHECKS).find((key) => options[key as keyof SheetOptions] !== undefined),
    'document properties': job.options.properties,
  };
  for (const [topic, value] of Object.entries(asked)) {
    if (value !== undefined) job.warnings.add('FEATURE_DROPPED', `CSV cannot hold ${topic}.`, { sheet, topic });
  }
}
