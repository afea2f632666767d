import { type Protection, protectionHash } from '../../../../sheet/index.js';
import { element, whenFalse, whenTrue } from '../markup.js';

/** Each attribute says what is forbidden, and appears only where it differs from its default. */
export function protectionXml(protection: boolean | Protection | undefined): string {
  if (!protection) return '';
  const given: Protection = protection === true ? {} : protection;
  const { allow = {} } = given;
  return element('sheetProtection', {
    password: protectionHash(given)?.toString(16).toUpperCase().padStart(4, '0'),
    sheet: true,
    objects: whenTrue(!allow.editObjects),
    scenarios: whenTrue(!allow.editScenarios),
    formatCells: whenFalse(!allow.formatCells),
    formatColumns: whenFalse(!allow.formatColumns),
    formatRows: whenFalse(!allow.formatRows),
    insertColumns: whenFalse(!allow.insertColumns),
    insertRows: whenFalse(!allow.insertRows),
    insertHyperlinks: whenFalse(!allow.insertLinks),
    deleteColumns: whenFalse(!allow.deleteColumns),
    deleteRows: whenFalse(!allow.deleteRows),
    selectLockedCells: whenTrue(allow.selectLockedCells === false),
    sort: whenFalse(!allow.sort),
    autoFilter: whenFalse(!allow.filter),
    pivotTables: whenFalse(!allow.usePivotTables),
    selectUnlockedCells: whenTrue(allow.selectUnlockedCells === false),
  });
}
