// What the writers of the two formats of Excel 2003, XML and XLS, have in common.

export { copyScratch } from './copy-scratch.js';
export { paletteIndex } from './palette.js';
export { PlainFormulas, reportSpill } from './plain-formulas.js';
export { orderedBreaks, printNames, rangeFormula } from './print-names.js';
export { cellPlace, lossReporter, type ReportLoss, reportSheetLosses, sheetFilters } from './sheet-losses.js';
export { arrangeTabs, isVisible, type Tabs } from './tabs.js';
