export { BookOutput, countOwnRows } from './book-output.js';
export { fitColumns } from './fit-columns.js';
export { OpenJob } from './open-job.js';
export { chartsOf, prepareSheet } from './prepare-sheet.js';
export { References } from './references.js';
export { RowSpool } from './row-spool.js';
