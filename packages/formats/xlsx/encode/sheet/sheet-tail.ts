import { formatRange, type SheetModel } from '../../../../sheet/index.js';
import { counted, element, optional } from '../markup.js';
import type { Relationships } from '../package/index.js';
import type { OverlayStyles } from '../styles/index.js';
import { ConditionalFormats } from './conditional-formats.js';
import { linkElements } from './links.js';
import { printingXml } from './printing.js';
import { protectionXml } from './protection.js';
import type { RuleSite } from './rule-formulas.js';
import { validationXml } from './validations.js';

export interface TailOptions {
  styles: OverlayStyles;
  /** The sheet's own. Its links are added. */
  relationships: Relationships;
  /** The tables that rules may name. */
  tables: RuleSite['tables'];
  /** Relationship ids. */
  tableIds: readonly string[];
  drawingId?: string;
  legacyDrawingId?: string;
}

/** A worksheet from its last row on, in the order of CT_Worksheet. */
export function* sheetTail(sheet: SheetModel, options: TailOptions): Generator<string> {
  const { settings, filter, merges, links, conditionalFormats = [], validations = [], numbersAsText } = sheet;
  const { styles, relationships, tables, tableIds, drawingId, legacyDrawingId } = options;
  yield `</sheetData>${protectionXml(settings.protection)}`;
  if (filter) yield element('autoFilter', { ref: formatRange(filter) });
  if (merges.length > 0) {
    yield `<mergeCells count="${merges.length}">`;
    for (const range of merges) yield `<mergeCell ref="${formatRange(range)}"/>`;
    yield '</mergeCells>';
  }
  const formats = new ConditionalFormats(styles);
  for (const { range, rules } of conditionalFormats) yield formats.xml(rules, { sheet: sheet.name, range, tables });
  if (validations.length > 0) {
    yield `<dataValidations count="${validations.length}">`;
    for (const { range, validation } of validations)
      yield validationXml(validation, { sheet: sheet.name, range, tables });
    yield '</dataValidations>';
  }
  if (links.length > 0) {
    yield '<hyperlinks>';
    yield* linkElements(sheet, relationships);
    yield '</hyperlinks>';
  }
  yield printingXml(settings.print);
  if (numbersAsText.length > 0) {
    const sqref = numbersAsText.map((range) => formatRange(range)).join(' ');
    yield element('ignoredErrors', {}, element('ignoredError', { sqref, numberStoredAsText: true }));
  }
  yield optional('drawing', { 'r:id': drawingId });
  yield optional('legacyDrawing', { 'r:id': legacyDrawingId });
  yield counted(
    'tableParts',
    tableIds.map((id) => element('tablePart', { 'r:id': id })),
  );
  yield `${optional('extLst', {}, formats.extension())}</worksheet>`;
}
