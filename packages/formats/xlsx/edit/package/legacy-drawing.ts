import type { CellRange, NoteModel } from '../../../../sheet/index.js';
import { escapeXml } from '../../../shared/index.js';
import { IDS_PER_BLOCK, NOTE_SHAPE_TYPE, VML_NAMESPACES } from '../../encode/index.js';
import type { PackageEdit } from './package-edit.js';
import { XmlNode } from './xml-node.js';

// Excel's VML need not be well-formed, as it leaves <br> open, nor say its encoding. So it is changed as text, with a
// character for each byte.

const ROOT = /<xml\b[^>]*/;
const END = '</xml>';
const ID_MAP = /(<(?:\w+:)?idmap\b[^>]*?\bdata\s*=\s*["'])([^"']*)/;
const SHAPE = /<((?:\w+:)?shape)\s[^>]*(?<!\/)>.*?<\/\1>/gs;
const NOTE = /\bObjectType\s*=\s*["']Note["']/;
const ROW = /(?<=<(?:\w+:)?Row>\s*)(\d+)/;
const ANCHOR = /(?<=<(?:\w+:)?Anchor>)[^<]+/;
const FORMULA = /(?<=<(?:\w+:)?Fmla(?:Link|Range|Pict|Txbx|Group)>)[^<]+/g;
const COLUMN = /<(?:\w+:)?Column>\s*(\d+)/;

/** The first block of shape ids past all that the source uses. */
export async function firstFreeBlock(parts: PackageEdit): Promise<number> {
  let last = 0;
  for (const [part, kind] of await parts.reachable()) {
    if (kind !== 'vmlDrawing') continue;
    const text = await parts.rawText(part);
    for (const block of ID_MAP.exec(text)?.[2].split(',') ?? []) last = Math.max(last, Number(block) || 0);
    for (const [, id] of text.matchAll(/_x0000_s(\d+)/g)) last = Math.max(last, Math.floor(Number(id) / IDS_PER_BLOCK));
  }
  return last + 1;
}

export const takesShapes = (drawing: string): boolean => ROOT.test(drawing) && drawing.includes(END);

/** Adds the boxes of notes, in the place of any that their cells have. */
export function withNoteShapes(
  drawing: string,
  notes: readonly NoteModel[],
  { blocks, shapes }: { blocks: string; shapes: Iterable<string> },
): string {
  const cells = new Set(notes.map(({ row, column }) => `${row} ${column}`));
  const replaced = (shape: string): boolean =>
    NOTE.test(shape) && cells.has(`${ROW.exec(shape)?.[1]} ${COLUMN.exec(shape)?.[1]}`);
  const kept = drawing
    .replace(SHAPE, (shape) => (replaced(shape) ? '' : shape))
    .replace(ID_MAP, (_, start: string, own: string) => start + (own ? `${own},${blocks}` : blocks))
    .replace(ROOT, (tag) => {
      const lacking = Object.entries(VML_NAMESPACES).filter(([prefix]) => !new RegExp(`${prefix}\\s*=`).test(tag));
      return tag + lacking.map(([prefix, namespace]) => ` ${prefix}="${namespace}"`).join('');
    });
  const type = /\bid\s*=\s*["']_x0000_t202["']/.test(kept) ? '' : NOTE_SHAPE_TYPE;
  const end = kept.lastIndexOf(END);
  return kept.slice(0, end) + type + [...shapes].join('') + kept.slice(end);
}

export interface ShapeChanges {
  /** The new row of a note's cell, or nothing if it goes. */
  rowOf(row: number, column: number): number | undefined;
  /** How far a control over these cells moves. */
  offsetOf(range: CellRange): number;
  formula(text: string): string;
}

function changedFormula(markup: string, change: ShapeChanges['formula']): string {
  const { text } = XmlNode.parse(Buffer.from(`<f>${markup}</f>`, 'latin1'));
  const changed = change(text);
  return changed === text ? markup : Buffer.from(escapeXml(changed)).toString('latin1');
}

/** Moves the boxes of notes and controls, and updates the cells that controls are linked to. */
export function withChangedShapes(drawing: string, { rowOf, offsetOf, formula }: ShapeChanges): string {
  return drawing.replace(SHAPE, (shape) => {
    // The column and the row of two corners, each with its offset.
    const anchor = (ANCHOR.exec(shape)?.[0] ?? '').split(',').map(Number);
    const [left, , top, , right, , bottom] = anchor;
    const row = NOTE.test(shape) ? Number(ROW.exec(shape)?.[1] ?? 0) : undefined;
    const moved = row === undefined ? 0 : rowOf(row, Number(COLUMN.exec(shape)?.[1]));
    if (moved === undefined) return '';
    const offset = row === undefined ? offsetOf({ top, left, bottom, right }) : moved - row;
    const linked = shape.replace(FORMULA, (markup) => changedFormula(markup, formula));
    if (!offset) return linked;
    return linked
      .replace(ROW, (old) => String(Number(old) + offset))
      .replace(
        ANCHOR,
        anchor.map((value, index) => (index % 4 === 2 ? Math.max(0, value + offset) : value)).join(', '),
      );
  });
}
