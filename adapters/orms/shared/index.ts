export { type Decoder, decoderHook } from './decoder-hook.js';
export { dialectOf, leaseClient, pooledLease, unsupportedDriver } from './lease.js';
export { postProcess } from './post-process.js';
export { build, readStatement, type Statement } from './read-statement.js';
