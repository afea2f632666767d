import type { Warnings } from '../../../../core/index.js';
import { rangeContains, storedRange } from '../../../../sheet/index.js';
import { targetOf } from '../../decode/index.js';
import { dataOf } from '../moves/index.js';
import type { PackageEdit } from '../package/index.js';
import type { TableSlot } from '../table/index.js';

/** Parts that may hold a copy of cells, and that rowcast cannot change. By the kind of their relationship. */
const COPIES = new Map([
  ['powerPivotData', ['data model', 'Refresh it in Excel']],
  ['revisionHeaders', ['history of changes', 'Stop sharing the workbook in Excel']],
  ['thumbnail', ['preview picture', 'Save it in Excel without one']],
]);

/** The preview is a picture of the first sheet as it was. */
export async function dropPreview(parts: PackageEdit): Promise<void> {
  const previews = (await parts.source.relationships('')).filter(({ kind }) => kind === 'thumbnail');
  await parts.unrelate('', ...previews.map(({ id }) => id));
}

export async function reportCopies(parts: PackageEdit, warnings: Warnings): Promise<void> {
  for (const kind of (await parts.reachable()).values()) {
    const [what, remedy] = COPIES.get(kind) ?? [];
    const message = `The workbook's ${what} may still show the data that was removed. ${remedy}.`;
    if (what) warnings.add('OLD_DATA_KEPT', message, { topic: kind });
  }
}

/** Sees to what knows removed sheets by their names alone. */
export async function forgetSheets(parts: PackageEdit, names: readonly string[], warnings: Warnings): Promise<void> {
  for (const sheet of [...(await parts.reachable()).values()].includes('vbaProject') ? names : []) {
    const message = `The workbook's macros are kept as they are, and fail if they use the removed sheet "${sheet}".`;
    warnings.add('RANGE_NOT_FOLLOWED', message, { sheet, topic: 'macros' });
  }
  // Excel makes this list of sheets and ranges again when it saves.
  const part = targetOf(await parts.source.relationships(''), 'extended-properties');
  if (part === undefined || !parts.source.find(part)?.size) return;
  (await parts.document(part)).remove(({ name }) => name === 'TitlesOfParts' || name === 'HeadingPairs');
}

/** A note in a table's first row may be the template's own hint. One further down was most likely about its old row. */
export async function reportOldNotes(
  parts: PackageEdit,
  part: string,
  { source, bottom, data }: TableSlot,
  warnings: Warnings,
): Promise<void> {
  const notes = await parts.source.xml(targetOf(await parts.source.relationships(part), 'comments'));
  const old = dataOf(source.table);
  const rows = { ...old, top: old.top + 1, bottom: Math.min(old.bottom, old.top + bottom - data.top) };
  for (const note of notes?.child('commentList')?.children ?? []) {
    const { top = -1, left = -1 } = storedRange(note.get('ref')) ?? {};
    const message = `The note in ${note.get('ref')} of "${source.sheet}" stays, although its row was replaced. Remove it from the template if it was about the old data.`;
    if (rangeContains(rows, top, left))
      warnings.add('OLD_DATA_KEPT', message, { sheet: source.sheet, row: top, topic: 'note' });
  }
}
