export { detectFormat } from './detect.js';
export { listInputs, type ReadInput, releaseInputs } from './input.js';
export { type OpenFile, openFile } from './open-file.js';
export { openSource } from './sources.js';
