import type { Warnings } from '../core/index.js';
import { LONG_TEXT_HEADERS, LONG_TEXT_SHEET } from '../export/index.js';
import type { XlsxBook, XlsxEditor } from '../formats/xlsx/index.js';
import { attempt, parseAddress, rangeContains, sameName } from '../sheet/index.js';
import type { Fill } from './fill-tables.js';
import type { Placement } from './placements.js';

/** An earlier export may have put the rest of its long texts on a sheet of their own. It goes once all their cells do. */
export async function dropOldLongText(
  editor: XlsxEditor,
  book: XlsxBook,
  plan: readonly Placement[],
  fills: readonly Fill[],
  warnings: Warnings,
): Promise<void> {
  const refilled = fills
    .filter(({ request }) => request.options.ifSheetExists !== 'append')
    .map(({ target }) => target);
  const goes = (sheet: string, address: string): boolean => {
    const { row = -1, column = -1 } = attempt(() => parseAddress(address)) ?? {};
    return (
      plan.some((other) => other.way === 'replace' && sameName(other.sheet, sheet)) ||
      refilled.some((own) => sameName(own.sheet, sheet) && rangeContains(own.table.range, row, column))
    );
  };
  if (refilled.length === 0 && plan.every(({ way }) => way !== 'replace')) return;
  for (const sheet of book.sheets) {
    const { name } = sheet;
    if (!name.startsWith(LONG_TEXT_SHEET) || plan.some((other) => 'sheet' in other && other.sheet === name)) continue;
    const fates = new Set<boolean>();
    for await (const rows of sheet.rows(false)) {
      for (const { cells } of rows) {
        const texts = cells.map(({ value }) => String(value));
        if (texts.join() !== LONG_TEXT_HEADERS.join()) fates.add(goes(texts[0], texts[1]));
      }
    }
    if (!fates.has(true)) continue;
    const message = `"${name}" still holds the rest of long texts whose cells were replaced. Remove those rows before you pass the file on.`;
    if (fates.has(false)) warnings.add('OLD_DATA_KEPT', message, { sheet: name });
    else await editor.drop(name);
  }
}
