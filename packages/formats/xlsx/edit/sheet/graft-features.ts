import { randomUUID } from 'node:crypto';
import { RowcastError } from '../../../../core/index.js';
import { formatRange, rangesOverlap } from '../../../../sheet/index.js';
import { setRelationship } from '../book/index.js';
import { prune, rangesOf, type XmlNode } from '../package/index.js';
import { SHEET_ORDER } from './sheet-order.js';

function extend(frame: XmlNode, wanted: XmlNode | undefined): void {
  if (!wanted?.children.length) return;
  const list = frame.ensure(wanted.name, SHEET_ORDER);
  for (const item of wanted.children) {
    const id = item.relationship;
    list.append(id ? setRelationship(frame, item, id) : item);
  }
  if (wanted.get('count')) list.set({ count: list.children.length });
}

function graftConditionalFormats(frame: XmlNode, wanted: XmlNode): void {
  const formats = wanted.all('conditionalFormatting');
  if (formats.length === 0) return;
  const rules = [...frame.walk()].filter(({ name }) => name === 'cfRule');
  const last = rules.reduce((most, rule) => Math.max(most, Number(rule.get('priority') ?? 0)), 0);
  // A data bar and its twin in the extension share an id, which an earlier edit may have used.
  const ids = new Map<string, string>();
  const taken = new Set(rules.map((rule) => rule.get('id')));
  for (const node of wanted.walk()) {
    if (node.get('priority')) node.set({ priority: last + Number(node.get('priority')) });
    if (node.name === 'id' && taken.has(node.text))
      node.text = ids.set(node.text, `{${randomUUID().toUpperCase()}}`).get(node.text) ?? '';
    if (node.name === 'cfRule') node.set({ id: ids.get(node.get('id') ?? '') ?? node.get('id') });
  }
  for (const format of formats) frame.insert(format, SHEET_ORDER);
  for (const extension of wanted.child('extLst')?.children ?? []) {
    const list = frame.ensure('extLst', SHEET_ORDER);
    const own = list.children.find((other) => other.get('uri')?.toUpperCase() === extension.get('uri')?.toUpperCase());
    if (!own) list.append(extension);
    for (const format of own ? extension.children[0].children : []) {
      own?.children[0].append(format.set({ 'xmlns:x14': extension.get('xmlns:x14') }));
    }
  }
}

/** Leaves out the rules that the sheet has already, from an earlier fill. */
function dropRepeated(frame: XmlNode, wanted: XmlNode): void {
  const isRule = ({ name }: XmlNode): boolean => name === 'conditionalFormatting' || name === 'dataValidation';
  const spell = (rule: XmlNode): string =>
    rule
      .toString()
      .replace(/ (?:priority|id|xmlns:\w+)="[^"]*"|(?<=:id>)[^<]+/g, '')
      .replace(/(?<=sqref(?:="|>))(\w+):\1\b/, '$1');
  const known = new Set([...frame.walk()].filter(isRule).map(spell));
  prune(wanted, (node) => isRule(node) && known.has(spell(node)));
}

function checkValidations(frame: XmlNode, wanted: XmlNode, sheet: string): void {
  const added = wanted.child('dataValidations')?.children.flatMap(rangesOf) ?? [];
  const old =
    added.length > 0 ? [...frame.walk()].filter(({ name }) => name === 'dataValidation').flatMap(rangesOf) : [];
  const hit = old.find((range) => added.some((other) => rangesOverlap(range, other)));
  if (!hit) return;
  const message = `On "${sheet}", a new validation overlaps the file's own at ${formatRange(hit)}. A cell takes only one.`;
  throw new RowcastError('OVERLAP', message, { sheet });
}

/** Adds the merges, rules, links and tables of `wanted` to a worksheet's own. */
export function graftFeatures(frame: XmlNode, wanted: XmlNode, sheet: string): void {
  dropRepeated(frame, wanted);
  checkValidations(frame, wanted, sheet);
  graftConditionalFormats(frame, wanted);
  // Excel takes one entry for a cell.
  const ignored = frame.child('ignoredErrors')?.children.flatMap(rangesOf) ?? [];
  for (const entry of wanted.child('ignoredErrors')?.children ?? []) {
    const free = rangesOf(entry).filter((range) => !ignored.some((other) => rangesOverlap(range, other)));
    entry.set({ sqref: free.map((range) => formatRange(range)).join(' ') });
  }
  prune(wanted, (entry) => entry.name === 'ignoredError' && entry.get('sqref') === '');
  for (const name of ['mergeCells', 'dataValidations', 'hyperlinks', 'ignoredErrors', 'tableParts'])
    extend(frame, wanted.child(name));
  const filter = wanted.child('autoFilter');
  if (filter) frame.replace('autoFilter', filter, SHEET_ORDER);
  const drawing = wanted.child('drawing');
  if (drawing?.relationship) frame.insert(setRelationship(frame, drawing, drawing.relationship), SHEET_ORDER);
}
