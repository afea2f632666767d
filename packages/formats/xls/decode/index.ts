export { decodeXls } from './decode-xls.js';
export { openStreams } from './workbook-stream.js';
