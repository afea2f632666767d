/** The elements that say what a protected sheet allows. */
export const ALLOWANCES = [
  ['formatCells', 'AllowFormatCells'],
  ['formatColumns', 'AllowSizeCols'],
  ['formatRows', 'AllowSizeRows'],
  ['insertColumns', 'AllowInsertCols'],
  ['insertRows', 'AllowInsertRows'],
  ['insertLinks', 'AllowInsertHyperlinks'],
  ['deleteColumns', 'AllowDeleteCols'],
  ['deleteRows', 'AllowDeleteRows'],
  ['sort', 'AllowSort'],
  ['filter', 'AllowFilter'],
  ['usePivotTables', 'AllowUsePivotTables'],
] as const;
