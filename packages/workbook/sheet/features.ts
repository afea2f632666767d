import { readFileSync } from 'node:fs';
import { isUrl, listOf, toRowcastError } from '../../core/index.js';
import {
  type CellPosition,
  type CellRange,
  type ChartOptions,
  type ConditionalRule,
  checkChartOptions,
  checkConditionalRule,
  checkNoteText,
  checkValidation,
  type ImageOptions,
  imageModel,
  rangesOverlap,
  type Validation,
} from '../../sheet/index.js';
import { cellKey, overlapError, type SheetState } from '../state/index.js';

export function addConditionalFormat(
  { features }: SheetState,
  range: CellRange,
  rules: readonly ConditionalRule[],
): void {
  listOf(checkConditionalRule)(rules, 'rules');
  if (rules.length === 0) return;
  features.conditionalFormats ??= [];
  features.conditionalFormats.push({ range, rules: structuredClone([...rules]) });
}

export function addValidation({ features, name }: SheetState, range: CellRange, validation: Validation): void {
  checkValidation(validation, 'validation');
  features.validations ??= [];
  const other = features.validations.find((entry) => rangesOverlap(entry.range, range));
  if (other) throw overlapError(name, 'validation', range, 'validation', other.range);
  features.validations.push({ range, validation: structuredClone(validation) });
}

export function addNote({ notes }: SheetState, { row, column }: CellPosition, text: string): void {
  checkNoteText(text, 'A note');
  notes.set(cellKey(row, column), { row, column, text });
}

function readImage(path: string | URL): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw toRowcastError(error, 'READ_FAILED', 'Cannot read the image');
  }
}

export function addImage(
  { features }: SheetState,
  at: CellPosition,
  image: string | URL | Uint8Array,
  options: ImageOptions | undefined,
): void {
  const model = imageModel(typeof image === 'string' || isUrl(image) ? readImage(image) : image, at, options);
  features.images ??= [];
  features.images.push({ ...model, bytes: Buffer.from(model.bytes), offset: model.offset && { ...model.offset } });
}

export function addChart({ features }: SheetState, at: CellPosition, options: ChartOptions): void {
  checkChartOptions(options, 'chart');
  features.charts ??= [];
  features.charts.push({ ...structuredClone(options), ...at });
}
