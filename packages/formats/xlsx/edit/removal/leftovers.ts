import type { Warnings } from '../../../../core/index.js';
import { targetOf } from '../../decode/index.js';
import type { PackageEdit } from '../package/index.js';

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
