import {
  storedFormula,
  storedRange,
  type TableModel,
  TOTAL_FUNCTIONS,
  type TotalFunction,
} from '../../../sheet/index.js';
import { choiceOf, type XmlElement } from '../../shared/index.js';
import { unescapeText } from './string-item.js';

/** Reads a table's part. One whose range and columns disagree gives nothing. */
export function readTable(root: XmlElement): TableModel | undefined {
  const range = storedRange(root.get('ref'));
  const name = root.get('displayName') ?? root.get('name');
  const columns = root.child('tableColumns')?.all('tableColumn') ?? [];
  if (!range || !name || columns.length !== range.right - range.left + 1) return undefined;
  const look = root.child('tableStyleInfo');
  return {
    name,
    range,
    columns: columns.map((column) => {
      const [formula, totalFormula] = ['calculatedColumnFormula', 'totalsRowFormula'].map(
        (child) => storedFormula(unescapeText(column.child(child)?.text ?? '')) || undefined,
      );
      const totalLabel = column.get('totalsRowLabel');
      return {
        name: unescapeText(column.get('name') ?? ''),
        formula,
        totalFormula,
        total: choiceOf(Object.keys(TOTAL_FUNCTIONS) as TotalFunction[], column.get('totalsRowFunction')),
        totalLabel: totalLabel && unescapeText(totalLabel),
      };
    }),
    style: look?.get('name'),
    headerRow: root.number('headerRowCount') !== 0,
    totalsRow: (root.number('totalsRowCount') ?? 0) > 0,
    filter: root.child('autoFilter') !== undefined,
    bandedRows: look?.flag('showRowStripes') ?? false,
    bandedColumns: look?.flag('showColumnStripes') ?? false,
    firstColumn: look?.flag('showFirstColumn') ?? false,
    lastColumn: look?.flag('showLastColumn') ?? false,
  };
}
