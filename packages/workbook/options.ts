import { type Converter, checkConverters } from '../../adapters/rows/index.js';
import type { Checks } from '../core/index.js';
import { SHEET_OPTION_CHECKS, type SheetOptions } from '../export/index.js';
import { checkProperties, type DocumentProperties } from '../sheet/index.js';

/** How a workbook takes values. All but `properties` are also the defaults of `addData`. */
export interface WorkbookOptions extends Pick<SheetOptions, 'formats' | 'timeZone' | 'longNumbers' | 'longText'> {
  /** How instances of your own classes are written. */
  converters?: readonly Converter[];
  properties?: DocumentProperties;
}

export const WORKBOOK_OPTION_CHECKS: Checks<WorkbookOptions> = {
  formats: SHEET_OPTION_CHECKS.formats,
  timeZone: SHEET_OPTION_CHECKS.timeZone,
  longNumbers: SHEET_OPTION_CHECKS.longNumbers,
  longText: SHEET_OPTION_CHECKS.longText,
  converters: checkConverters,
  properties: checkProperties,
};
