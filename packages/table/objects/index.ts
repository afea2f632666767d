export { refuseLiveObject } from './live-object.js';
export { isJsonObject, objectText } from './object-text.js';
export type { Instant, Scalar } from './scalar.js';
export { isDecimalLike, scalarOf } from './scalar-of.js';
