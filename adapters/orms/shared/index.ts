export { type Decoder, decoderHook } from './decoder-hook.js';
export { driverZone } from './driver-zone.js';
export { fillUnseen, flatten, newShape, type Shape } from './flatten.js';
export { pooledLease, unsupportedDriver } from './lease.js';
export { awaitsResult, overrides, settersOf } from './overrides.js';
export { build, readStatement, type Statement } from './read-statement.js';
