export { type ChartAxis, type ChartModel, type ChartOptions, type ChartSeries, checkChartOptions } from './chart.js';
export { parseChartRange } from './chart-range.js';
export { type ConditionalRule, checkConditionalRule, ICON_SETS, type Threshold } from './conditional-format.js';
export { formulasIn } from './formulas-in.js';
export { type ImageModel, type ImageOptions, imageModel } from './image.js';
export { type Calculated, COMPARISON_OPERATORS, type Comparison, serialOf } from './operand.js';
export type { Placement } from './placement.js';
export { renameSheetInFeatures, type SheetFeatures } from './sheet-features.js';
export { checkValidation, type Validation } from './validation.js';
