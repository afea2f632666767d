export { isQuantity, REPORT_LOOK } from './report-theme.js';
