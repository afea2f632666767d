import type { Warnings } from '../../../../core/index.js';
import type { WorkbookPart } from '../../decode/index.js';
import { PART_KINDS } from '../../encode/index.js';
import type { PackageEdit } from '../package/index.js';

const MACRO_WORKBOOK = 'application/vnd.ms-excel.sheet.macroEnabled.main+xml';

/**
 * Excel refuses a file whose content type and extension disagree. `macros` is whether the name ends in `.xlsm`, or
 * absent for a file without a name. A template (XLTX or XLTM) becomes a workbook.
 */
export async function settleMacros(
  parts: PackageEdit,
  workbook: WorkbookPart,
  macros: boolean | undefined,
  warnings: Warnings,
): Promise<void> {
  const types = await parts.document('[Content_Types].xml');
  const own = types.children.find(
    (type) => parts.source.find(type.get('PartName')?.slice(1) ?? '')?.name === workbook.part,
  );
  const old = (own ?? types.children.find((type) => type.get('Extension') === 'xml'))?.get('ContentType') ?? '';
  const wanted = (macros ?? old.includes('macroEnabled')) ? MACRO_WORKBOOK : PART_KINDS.workbook.contentType;
  if (wanted !== old) parts.out.overrides.set(workbook.part, wanted);
  const project = workbook.relationships.find(({ kind }) => kind === 'vbaProject');
  if (!project || macros !== false) return;
  warnings.add('FEATURE_DROPPED', 'An .xlsx file cannot hold macros. To keep them, end its name in .xlsm.', {
    topic: 'macros',
  });
  await parts.unrelate(workbook.part, project.id);
  const hasOtherBinaries = [...(await parts.reachable()).keys()].some((part) => /\.bin$/i.test(part));
  if (!hasOtherBinaries) types.remove((type) => type.get('Extension') === 'bin');
}
