export { BlockScanner } from './block-scanner.js';
export { ColumnScanner } from './column-scanner.js';
export { Findings } from './findings.js';
export { kindOf, LONG, NULL, STYLED, TIME_TYPES, typeOfKind, VARIANT } from './kinds.js';
export { Places } from './places.js';
export { Samples } from './samples.js';
