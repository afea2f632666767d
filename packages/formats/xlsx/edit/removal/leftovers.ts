import type { Warnings } from '../../../../core/index.js';
import { targetOf, type XlsxBook } from '../../decode/index.js';
import type { PackageEdit } from '../package/index.js';

/** Parts that may hold a copy of cells, and that rowcast cannot change. By the kind of their relationship. */
const COPIES = new Map([
  ['powerPivotData', ['data model', 'Refresh it in Excel']],
  ['revisionHeaders', ['history of changes', 'Stop sharing the workbook in Excel']],
  ['thumbnail', ['preview picture', 'Save it in Excel without one']],
]);

export async function reportCopies({ workbook, parts }: XlsxBook, warnings: Warnings): Promise<void> {
  for (const { kind } of [...workbook.relationships, ...(await parts.relationships(''))]) {
    const [what, remedy] = COPIES.get(kind) ?? [];
    const message = `The workbook's ${what} may still show the data that was removed. ${remedy}.`;
    if (what) warnings.add('OLD_DATA_KEPT', message, { topic: kind });
  }
}

/** The properties may list the names of all sheets and ranges. Excel makes that list again when it saves. */
export async function forgetTitles(parts: PackageEdit): Promise<void> {
  const part = targetOf(await parts.source.relationships(''), 'extended-properties');
  if (part === undefined || !parts.source.find(part)?.size) return;
  (await parts.document(part)).remove(({ name }) => name === 'TitlesOfParts' || name === 'HeadingPairs');
}
