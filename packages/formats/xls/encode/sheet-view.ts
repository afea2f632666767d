import { parseRange, type SheetModel } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { bits, futureRecord, record, u8, u16, u32 } from './fields.js';
import { fitRange } from './limits.js';

const AUTOMATIC_GRID_COLOR = 0x40;

/** From Window2 ([MS-XLS] 2.4.346) to Selection. */
export function viewRecords({ name, settings, freeze }: SheetModel, selected: boolean, active: boolean): Buffer[] {
  const { rows = 0, columns = 0 } = freeze ?? {};
  const frozen = rows > 0 || columns > 0;
  const corner = fitRange(name, { top: rows, bottom: rows, left: columns, right: columns });
  const { top, bottom, left, right } = settings.selection ? fitRange(name, parseRange(settings.selection)) : corner;
  // Panes count from the bottom right (0) to the top left (3).
  const pane = (columns ? 0 : 2) + (rows ? 0 : 1);
  const flags = Object.values({
    fDspFmla: false,
    fDspGrid: settings.gridlines !== false,
    fDspRwCol: true,
    fFrozen: frozen,
    fDspZeros: !settings.hideZeros,
    fDefaultHdr: true,
    fRightToLeft: settings.rightToLeft,
    fDspGuts: true,
    fFrozenNoSplit: frozen,
    fSelected: selected,
    fPaged: active,
  });
  return [
    record(RECORD.Window2, u16(bits(...flags), 0, 0, AUTOMATIC_GRID_COLOR, 0, 0, settings.zoom ?? 0), u32(0)),
    ...(settings.pageLayoutView ? [futureRecord(RECORD.PLV, u16(settings.zoom ?? 100, 0x03))] : []),
    ...(settings.zoom ? [record(RECORD.Scl, u16(settings.zoom, 100))] : []),
    ...(frozen ? [record(RECORD.Pane, u16(columns, rows, rows, columns, pane))] : []),
    record(RECORD.Selection, u8(pane), u16(top, left, 0, 1, top, bottom), u8(left, right)),
  ];
}
