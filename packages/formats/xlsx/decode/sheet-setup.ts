import { type DecodedLayout, storedRange } from '../../../sheet/index.js';
import {
  addSetup,
  noteUnheld,
  type Permission,
  type StoredPrint,
  type StoredSetup,
  tabState,
  XmlElement,
} from '../../shared/index.js';
import { unescapeText } from './string-item.js';
import type { SheetEntry, WorkbookPart } from './workbook-part.js';

/** Each attribute says what is forbidden. The others have their permission's name. */
const ATTRIBUTES: Partial<Record<Permission, string>> = {
  editObjects: 'objects',
  editScenarios: 'scenarios',
  insertLinks: 'insertHyperlinks',
  filter: 'autoFilter',
  usePivotTables: 'pivotTables',
};
const NONE = new XmlElement('');

function readProtection(element: XmlElement): StoredSetup['protection'] {
  if (!element.flag('sheet')) return undefined;
  return {
    passwordHash: Number.parseInt(element.get('password') ?? '', 16) & 0xffff,
    allows: (permission) => !element.flag(ATTRIBUTES[permission] ?? permission, !/^(?:select|edit)/.test(permission)),
  };
}

function readPrint(root: XmlElement): StoredPrint {
  const [page, options, margins] = ['pageSetup', 'printOptions', 'pageMargins'].map((name) => root.child(name) ?? NONE);
  const text = (name: string): string => unescapeText(root.child('headerFooter', name)?.text ?? '');
  const breaks = (name: string): number[] | undefined =>
    root.child(name)?.children.flatMap((each) => (each.flag('man') ? (each.number('id') ?? []) : []));
  const fitted = root.child('sheetPr', 'pageSetUpPr')?.flag('fitToPage');
  return {
    orientation: page.get('orientation') as StoredPrint['orientation'],
    paper: page.number('paperSize'),
    margins: Object.fromEntries(
      ['top', 'right', 'bottom', 'left', 'header', 'footer'].map((side) => [side, margins.number(side)]),
    ),
    centerHorizontally: options.flag('horizontalCentered'),
    centerVertically: options.flag('verticalCentered'),
    header: text('oddHeader'),
    footer: text('oddFooter'),
    gridlines: options.flag('gridLines'),
    headings: options.flag('headings'),
    pageOrder: page.get('pageOrder') as StoredPrint['pageOrder'],
    fitToPages: fitted ? { wide: page.number('fitToWidth') ?? 1, tall: page.number('fitToHeight') ?? 1 } : undefined,
    scale: page.number('scale'),
    firstPageNumber: page.flag('useFirstPageNumber') ? (page.number('firstPageNumber') ?? 1) : undefined,
    rowBreaks: breaks('rowBreaks'),
    columnBreaks: breaks('colBreaks'),
  };
}

/** Adds how the sheet is opened, protected and printed. */
export function readSetup(layout: DecodedLayout, root: XmlElement, workbook: WorkbookPart, entry: SheetEntry): void {
  const [page, protection, texts] = ['pageSetup', 'sheetProtection', 'headerFooter'].map(
    (name) => root.child(name) ?? NONE,
  );
  const view = root.child('sheetViews', 'sheetView') ?? NONE;
  const outline = root.child('sheetPr', 'outlinePr') ?? NONE;
  const tabs = workbook.root.child('bookViews', 'workbookView');
  const pane = view.child('pane')?.get('activePane') ?? 'topLeft';
  const selection = view.all('selection').find((each) => (each.get('pane') ?? 'topLeft') === pane);
  addSetup(layout, {
    ...tabState(workbook.sheets.indexOf(entry), tabs?.number('activeTab'), tabs?.number('firstSheet')),
    selected: view.flag('tabSelected'),
    selection: storedRange(selection?.get('sqref')?.split(' ')[0]),
    pageLayoutView: view.get('view') === 'pageLayout',
    protection: readProtection(protection),
    print: readPrint(root),
    names: workbook.names.filter(({ sheet }) => sheet === entry.name),
  });
  const outlined = layout.rowOutlineLevels || layout.columns.some((column) => column?.outlineLevel);
  noteUnheld(layout.unread, {
    split: view.child('pane') && !layout.freeze,
    view: !view.flag('showRowColHeaders', true) || view.flag('showFormulas') || view.get('view') === 'pageBreakPreview',
    outline: outlined && !(outline.flag('summaryBelow', true) && outline.flag('summaryRight', true)),
    otherPages:
      (texts.flag('differentFirst') || texts.flag('differentOddEven')) && texts.children.some(({ text }) => text),
    printOptions:
      page.flag('blackAndWhite') ||
      page.flag('draft') ||
      (page.get('cellComments') ?? 'none') !== 'none' ||
      (page.get('errors') ?? 'displayed') !== 'displayed',
    criteria: root.child('autoFilter', 'filterColumn')?.children.length,
    editableRanges: root.child('protectedRanges'),
    strongPassword: protection.flag('sheet') && protection.get('hashValue'),
  });
}

export function noteWorkbookSettings({ root }: WorkbookPart, unread: Set<string>): void {
  const [protection, sharing, calculation] = ['workbookProtection', 'fileSharing', 'calcPr'].map(
    (name) => root.child(name) ?? NONE,
  );
  noteUnheld(unread, {
    structure: protection.flag('lockStructure') || protection.flag('lockWindows'),
    writePassword:
      sharing.flag('readOnlyRecommended') || sharing.get('reservationPassword') || sharing.get('hashValue'),
    calculation:
      calculation.get('calcMode') === 'manual' ||
      calculation.flag('iterate') ||
      !calculation.flag('fullPrecision', true),
    customViews: root.child('customWorkbookViews'),
  });
}
