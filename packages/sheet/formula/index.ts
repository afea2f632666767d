export { FUNCTIONS, functionNamed, type OperandClass } from './functions.js';
export { futurePrefix } from './future-functions.js';
export { NamedSheets } from './named-sheets.js';
export { normalizeFormula, parseFormula, unquoteFormulaText } from './normalize.js';
export {
  addsUpColumn,
  fromR1C1,
  mapReferences,
  renameSheetInFormula,
  sheetsIn,
  shiftFormula,
  toR1C1,
} from './notation.js';
export type { ArrayItem, FormulaNode } from './parse.js';
export { spills, wouldSpill } from './spills.js';
export { fromStoredFormula, type IsTable, toStoredFormula } from './stored.js';
export { expandTableReferences, tableColumnsIn } from './table-references.js';
export { escapeTableColumn, tableColumnReference } from './table-syntax.js';
export { rewrite, tokenize } from './tokenize.js';
export type { FormulaToken, ReferenceEnd, SheetToken } from './tokens.js';
