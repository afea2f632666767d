export { downloadHeaders, KEEPS_MACROS } from './download-headers.js';
export { safeFileName } from './files.js';
export { chooseFileKind, FORMATS, type Format, isTextFormat } from './formats.js';
export type { Job } from './job.js';
export { FILE_OPTION_CHECKS, type FileOptions } from './options.js';
export type { Progress } from './progress.js';
export { runJob } from './run-job.js';
export { createScratch } from './scratch-space.js';
export { type Destination, destinationPath } from './targets/index.js';
