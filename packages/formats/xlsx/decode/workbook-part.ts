import { type DefinedName, damagedFile, foreignFile, storedFormula, type Visibility } from '../../../sheet/index.js';
import type { XmlElement } from '../../shared/index.js';
import { type OfficePackage, type Relationship, targetOf } from './office-package.js';
import { unescapeText } from './string-item.js';

export interface SheetEntry {
  name: string;
  visibility: Visibility;
  /** `worksheet`, `chartsheet`, or another kind of relationship. Absent for a VBA module, which has no part. */
  kind?: string;
  part?: string;
}

export interface WorkbookPart {
  part: string;
  root: XmlElement;
  relationships: Relationship[];
  date1904: boolean;
  /** Every tab, so that a name's `localSheetId` is an index. */
  sheets: SheetEntry[];
  /** Excel's own, which start with `_xlnm.`, included. */
  names: DefinedName[];
}

const OTHER_PACKAGES = [
  ['xl/workbook.bin', 'a binary workbook (XLSB)'],
  ['word/document.xml', 'a Word document'],
  ['ppt/presentation.xml', 'a PowerPoint presentation'],
  ['content.xml', 'an OpenDocument file'],
  ['Index/Document.iwa', 'an Apple Numbers or Pages document'],
];

function visibilityOf(state: string | undefined): Visibility {
  if (state === 'veryHidden') return 'very hidden';
  return state === 'hidden' ? 'hidden' : 'visible';
}

/** `related` are the package's own relationships. */
export async function readWorkbookPart(parts: OfficePackage, related: readonly Relationship[]): Promise<WorkbookPart> {
  const part = targetOf(related, 'officeDocument') ?? 'xl/workbook.xml';
  const other = parts.find('xl/workbook.xml') ? undefined : OTHER_PACKAGES.find(([name]) => parts.find(name));
  if (other) throw foreignFile(other[1]);
  const root = await parts.xml(part);
  if (!root && parts.find('[Content_Types].xml')) throw damagedFile(`its part ${part} is missing`);
  if (root?.name !== 'workbook') throw foreignFile('a ZIP archive without a workbook');
  const relationships = await parts.relationships(part);
  const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
  const sheets = (root.child('sheets')?.all('sheet') ?? []).map((sheet): SheetEntry => {
    const name = unescapeText(sheet.get('name') ?? '');
    const id = sheet.get('id');
    const found = byId.get(id ?? '');
    if (id && !found) throw damagedFile(`the sheet ${JSON.stringify(name)} has no part`, { sheet: name });
    return { name, visibility: visibilityOf(sheet.get('state')), kind: found?.kind, part: found?.target };
  });
  const used = sheets.flatMap((sheet) => sheet.part ?? []);
  if (new Set(used).size < used.length) throw damagedFile('two of its sheets have the same part');
  const names = (root.child('definedNames')?.all('definedName') ?? []).map((name) => ({
    name: unescapeText(name.get('name') ?? ''),
    formula: storedFormula(unescapeText(name.text)),
    sheet: sheets[name.number('localSheetId') ?? -1]?.name,
  }));
  const date1904 = root.all('workbookPr').some((element) => element.flag('date1904'));
  return { part, root, relationships, date1904, sheets, names };
}
