export { type Decoder, decoderHook } from './decoder-hook.js';
export { pooledLease, unsupportedDriver } from './lease.js';
export { postProcess } from './post-process.js';
export { build, readStatement, type Statement } from './read-statement.js';
export type { ResponseHook, Row } from './response-hook.js';
