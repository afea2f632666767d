export * from './chart.js';
export * from './chart-range.js';
export * from './conditional-format.js';
export * from './formulas-in.js';
export * from './image.js';
export { type Calculated, COMPARISON_OPERATORS, type Comparison, serialOf } from './operand.js';
export type { Placement } from './placement.js';
export * from './sheet-features.js';
export * from './validation.js';
