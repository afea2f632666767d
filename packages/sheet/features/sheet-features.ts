import { isDate, isRecord } from '../../core/index.js';
import { renameSheetInFormula } from '../formula/index.js';
import type { CellRange } from '../references.js';
import type { ChartModel } from './chart.js';
import type { ConditionalRule } from './conditional-format.js';
import type { ImageModel } from './image.js';
import type { Validation } from './validation.js';

/** What only XLSX can hold. Rules, validations and charts are kept as they were given, once checked. */
export interface SheetFeatures {
  conditionalFormats?: { range: CellRange; rules: ConditionalRule[] }[];
  validations?: { range: CellRange; validation: Validation }[];
  images?: ImageModel[];
  charts?: ChartModel[];
}

/** Points the features' formulas and ranges at a sheet's new name. The options that were given stay as they are. */
export function renameSheetInFeatures(features: SheetFeatures, from: string, to: string): void {
  const renamed = <T>(value: T, keys: readonly string[], holdsFormula = false): T => {
    if (typeof value === 'string') return holdsFormula ? (renameSheetInFormula(value, from, to) as T) : value;
    if (Array.isArray(value)) return value.map((item) => renamed(item, keys, holdsFormula)) as T;
    if (!isRecord(value) || isDate(value)) return value;
    const entries = Object.entries(value).map(([key, item]) => [key, renamed(item, keys, keys.includes(key))]);
    return Object.fromEntries(entries) as T;
  };
  for (const format of features.conditionalFormats ?? []) format.rules = renamed(format.rules, ['formula']);
  for (const entry of features.validations ?? []) entry.validation = renamed(entry.validation, ['formula', 'source']);
  features.charts &&= renamed(features.charts, ['formula', 'series', 'values', 'categories']);
}
