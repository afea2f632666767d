export type { Archive } from './archive.js';
export { ZipArchive } from './zip-archive.js';
export { MAX_ZIP_BYTES } from './zip-records.js';
