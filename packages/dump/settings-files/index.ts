export { readOptionsFile } from './options-file.js';
export { readSettingsFile } from './settings-file.js';
