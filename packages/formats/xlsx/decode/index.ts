export { columnOf, rowOf } from './cell-position.js';
export { decodeXlsx, type XlsxBook } from './decode-xlsx.js';
export { OfficePackage, relationshipsPart, targetOf } from './office-package.js';
export { unescapeText } from './string-item.js';
export { readTable } from './table.js';
export type { WorkbookPart } from './workbook-part.js';
