import { RowcastError } from '../../../core/index.js';
import type { SheetModel } from '../../../sheet/index.js';

/** The row of sheet tabs, by the sheets' indexes. */
export interface Tabs {
  active: number;
  first: number;
  selected: ReadonlySet<number>;
}

export function isVisible({ settings }: SheetModel): boolean {
  return (settings.visibility ?? 'visible') === 'visible';
}

export function arrangeTabs(sheets: readonly SheetModel[]): Tabs {
  const visible = [...sheets.keys()].filter((index) => isVisible(sheets[index]));
  if (visible.length === 0) {
    throw new RowcastError('INVALID_STATE', 'A workbook needs at least one visible sheet. Add one, or unhide one.');
  }
  const active = visible.find((index) => sheets[index].settings.active) ?? visible[0];
  return {
    active,
    first: visible.find((index) => sheets[index].settings.firstVisible) ?? visible[0],
    selected: new Set(visible.filter((index) => index === active || sheets[index].settings.selected)),
  };
}
