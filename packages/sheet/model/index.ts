export { checkProperties, checkSheetVisibility, SHEET_SETTING_CHECKS } from './check-settings.js';
export {
  type BookModel,
  type ColumnLayout,
  type DefinedName,
  emptySheet,
  type LinkModel,
  type RowLayout,
  type SheetModel,
  tableFinder,
} from './model.js';
export {
  PACKED_EMPTY,
  PACKED_FALSE,
  PACKED_NUMBER,
  PACKED_TEXT,
  PACKED_TRUE,
  type PackedValues,
} from './packed-values.js';
export { FIELD_CODES, pageTextCode } from './page-text.js';
export { passwordHash, protectionHash } from './password-hash.js';
export {
  type DocumentProperties,
  PAGE_FIELDS,
  PAPER_SIZES,
  type PagePart,
  type PageText,
  PERMISSIONS,
  type PrintSettings,
  type Protection,
  type SheetSettings,
  VISIBILITIES,
  type Visibility,
  withoutTabState,
} from './settings.js';
export { KIND_COUNT, LONG_LENGTH, type RecordForm, type TableRecords } from './table-records.js';
export { tableStyleName } from './table-style.js';
export { Totals } from './totals.js';
export type { BookWriter, FormatLimits, Formula, FormulaResult, SheetWriter, WriterContext } from './writer.js';
