export { fingerprint } from './hook-pass.js';
export { postProcess } from './post-process.js';
export { hasQueuedQuery } from './read-ahead.js';
export { ORIGIN, type ResponseHook, type Row } from './response-hook.js';
