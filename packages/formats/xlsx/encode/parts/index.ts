export { commentsXml, commentXml } from './comments.js';
export { metadataXml } from './metadata.js';
export { corePropertiesXml, extendedPropertiesXml } from './properties.js';
export { tableXml } from './table.js';
export { themeXml } from './theme.js';
export { builtInNames, definedNameXml, SHEET_STATES, type SheetEntry, workbookXml } from './workbook.js';
