import { shape, withoutUndefined } from '../../core/index.js';
import { checkSheetVisibility, SHEET_SETTING_CHECKS, type SheetSettings, withoutTabState } from '../../sheet/index.js';
import type { SheetState } from '../state/index.js';

const checkSettings = shape(SHEET_SETTING_CHECKS);

/** Lays settings over a sheet's own: `print` field by field, the others whole. */
export function changeSettings(sheet: SheetState, given: SheetSettings): void {
  checkSettings(given, '');
  const change = withoutUndefined(structuredClone(given));
  // Which tab was open when a file was saved does not stand in the way of hiding it.
  const hides = sheet.file && (change.visibility ?? 'visible') !== 'visible';
  const settings = { ...(hides ? withoutTabState(sheet.settings) : sheet.settings), ...change };
  if (change.print) {
    const print = withoutUndefined(change.print);
    const replaced = print.scale === undefined ? print.fitToPages && { scale: undefined } : { fitToPages: undefined };
    settings.print = withoutUndefined({ ...sheet.settings.print, ...print, ...replaced });
  }
  checkSheetVisibility(settings);
  for (const only of ['active', 'firstVisible'] as const) {
    if (!change[only]) continue;
    const holder = sheet.book.sheets.find((other) => other !== sheet && other.settings[only]);
    holder?.checkOpen();
    if (holder) holder.settings = { ...holder.settings, [only]: false };
  }
  sheet.settings = settings;
}
