import { checkLimit, type NoteModel } from '../../../../sheet/index.js';
import type { OfficePackage } from '../../decode/index.js';
import { IDS_PER_BLOCK, NOTE_SHAPE_TYPE, VML_NAMESPACES } from '../../encode/index.js';
import type { PackageEdit } from '../package/index.js';

// Excel's VML need not be well-formed, as it leaves <br> open, nor say its encoding. So it is changed as text, with a
// character for each byte.

const ROOT = /<xml\b[^>]*/;
const END = '</xml>';
const ID_MAP = /(<(?:\w+:)?idmap\b[^>]*?\bdata\s*=\s*["'])([^"']*)/;
const SHAPE = /<((?:\w+:)?shape)\s[^>]*(?<!\/)>.*?<\/\1>/gs;
const NOTE = /\bObjectType\s*=\s*["']Note["']/;
const ROW = /<(?:\w+:)?Row>\s*(\d+)/;
const COLUMN = /<(?:\w+:)?Column>\s*(\d+)/;

export async function readLegacyDrawing(source: OfficePackage, part: string): Promise<string> {
  const entry = source.find(part);
  if (!entry) return '';
  checkLimit(source.limits, 'partBytes', entry.size, `${part} has too many bytes`);
  let text = '';
  for await (const chunk of source.archive.read(entry)) text += chunk.toString('latin1');
  return text;
}

/** The first block of shape ids past all that the source uses. */
export async function firstFreeBlock(parts: PackageEdit): Promise<number> {
  let last = 0;
  for (const [part, kind] of await parts.reachable()) {
    if (kind !== 'vmlDrawing') continue;
    const text = await readLegacyDrawing(parts.source, part);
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
