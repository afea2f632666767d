export { humanize } from './humanize.js';
export { isQuantity, REPORT_LOOK } from './report-theme.js';
export { overFileOptions, withTheme } from './with-theme.js';
