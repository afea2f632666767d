export { placeCharts } from './charts.js';
export { ColumnPlan } from './column-plan.js';
export { LINK_STYLE } from './column-styles.js';
export { formulaByRow, namesWholeColumns } from './computed-column.js';
export { groupStyle } from './groups.js';
export { planPrinting } from './printing.js';
export { freezeOf, hasTotals, headingRows, type TableLayout, tableLayout } from './table-layout.js';
export { TablePlan } from './table-plan.js';
export { totalStyle } from './totals-row.js';
