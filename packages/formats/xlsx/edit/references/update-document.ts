import { attempt, type CellRange, shiftFormula } from '../../../../sheet/index.js';
import { anchorRange, type SheetMoves, WHOLE_ROW } from '../moves/index.js';
import { changeAttribute, changeText, prune, rangesOf, type XmlNode } from '../package/index.js';
import type { ReferenceEdit } from './reference-edit.js';
import type { Site, Usage } from './site.js';

/** The elements whose text is a formula. `f` is that of charts, sparklines and newer rules. */
const FORMULA_ELEMENTS = ['f', 'formula', 'formula1', 'formula2', 'calculatedColumnFormula', 'totalsRowFormula'];
/** Those of shapes, form controls and the parameters of a data connection. */
const FORMULA_ATTRIBUTES = 'textlink fmlaLink fmlaRange fmlaGroup fmlaTxbx linkedCell listFillRange cell'.split(' ');

const named = (names: string, usage: Usage): [string, Usage][] => names.split(' ').map((name) => [name, usage]);
/** The elements that have cells of their own sheet in a `ref`, an `sqref` or an `r`. */
const PLACED = new Map([
  ...named('conditionalFormatting dataValidation ignoredError protectedRange', 'area'),
  ...named('table autoFilter sortState sortCondition', 'area'),
  ...named(
    'mergeCell hyperlink sparkline comment threadedComment location cellWatch inputCells singleXmlCell',
    'fixed',
  ),
]);
/** Their formulas are written for their first cell, and hold for each. */
const RULES = ['conditionalFormatting', 'dataValidation', 'sparkline'];

/** Moves an element's own cells, and says whether it has any left. */
function moveCells(node: XmlNode, references: ReferenceEdit, { what, sheet }: Site): boolean {
  const usage = PLACED.get(node.name);
  let stays = true;
  const move = (list: string): string => {
    const ranges = list.split(' ').map((range) => references.follow(range, { what, sheet, usage }));
    const left = ranges.filter((range) => range !== '#REF!');
    stays = left.length > 0;
    return left.join(' ');
  };
  for (const name of usage ? ['ref', 'sqref', 'r'] : []) changeAttribute(node, name, move);
  for (const list of usage ? node.all('sqref') : []) changeText(list, move);
  return stays;
}

/** The part of a rule's ranges that comes first once rows have gone. */
function firstKept(ranges: readonly CellRange[], moves: SheetMoves): CellRange | undefined {
  for (const range of ranges) {
    for (let { top } = range; top <= range.bottom; top++)
      if (moves.rowOf(top, range.left) !== undefined) return { ...range, top };
  }
  return undefined;
}

/** Moves a picture, a chart or a control, or page breaks. Adds the breaks in rows that go to `gone`. */
function moveRows(node: XmlNode, moves: SheetMoves, gone: Set<XmlNode>): void {
  const anchor = anchorRange(node);
  const offset = anchor && node.get('editAs') !== 'absolute' ? moves.offsetOf(anchor) : 0;
  for (const row of offset ? ['from', 'to'].flatMap((name) => node.child(name)?.child('row') ?? []) : [])
    row.text = String(Number(row.text) + offset);
  if (node.name !== 'rowBreaks') return;
  for (const item of node.children) {
    const id = moves.rowOf(Number(item.get('id')), WHOLE_ROW);
    if (id === undefined) gone.add(item);
    else item.set({ id });
  }
  node.set({ manualBreakCount: node.children.filter((item) => item.flag('man') && !gone.has(item)).length });
}

function siteWithin(node: XmlNode, site: Site): Site {
  // A series' name is one cell, whatever becomes of its table.
  if (node.name === 'tx') return { ...site, usage: 'formula' };
  if (node.name === 'totalsRowFormula') return { ...site, at: undefined };
  return node.get('type') === 'list' ? { ...site, usage: 'list' } : site;
}

/** Updates every formula, range and anchor in a worksheet's frame, a table, a chart, a drawing or the like. */
export function updateDocument(root: XmlNode, references: ReferenceEdit, start: Site): void {
  const moves = references.changes.moves.on(start.sheet ?? '');
  const gone = new Set<XmlNode>();
  const visit = (node: XmlNode, outer: Site, anchored: (text: string) => string): void => {
    const ranges = RULES.includes(node.name) ? rangesOf(node) : [];
    const at = firstKept(ranges, moves);
    if (!moveCells(node, references, outer)) return void gone.add(node);
    const site = siteWithin(node, at ? { ...outer, at } : outer);
    const anchor = at
      ? (text: string) => attempt(() => shiftFormula(text, at.top - ranges[0].top, at.left - ranges[0].left)) ?? text
      : anchored;
    const update = (text: string): string => references.update(anchor(text), site);
    if (FORMULA_ELEMENTS.includes(node.name)) changeText(node, update);
    if (node.name === 'cfvo') changeAttribute(node, 'val', update);
    for (const name of FORMULA_ATTRIBUTES) {
      const usage = name.endsWith('Range') ? 'list' : 'formula';
      changeAttribute(node, name, (text) => references.update(text, { ...site, usage }));
    }
    if (node.name === 'hyperlink' && !node.relationship)
      changeAttribute(node, 'location', (text) => references.followLink(text, site.sheet));
    if (node.name === 'dataRef' && !node.relationship) references.followSource(node, 'A consolidation');
    const pivot = node.name === 'pivotSource' ? node.child('name') : undefined;
    if (pivot) changeText(pivot, (text) => text.replace(/(?<=\]).+(?=!)/, (name) => references.sheetName(name)));
    if (moves.list.length > 0) moveRows(node, moves, gone);
    for (const child of node.children) visit(child, site, anchor);
  };
  visit(root, start, (text) => text);
  if (gone.size > 0) prune(root, (node) => gone.has(node));
}
