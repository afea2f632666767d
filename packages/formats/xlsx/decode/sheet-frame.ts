import { type CellRange, checkLimit, damagedFile, storedRange } from '../../../sheet/index.js';
import { ElementBuilder, scanXml, type XmlElement, type XmlTag } from '../../shared/index.js';
import { rowOf } from './cell-position.js';
import type { OfficePackage } from './office-package.js';

/** A worksheet without the content of its `sheetData`, and what must be known of the rows before they are read. */
export interface SheetFrame {
  root: XmlElement;
  rowsAscend: boolean;
  rowOutlineLevels: number;
}

export async function readFrame(parts: OfficePackage, part: string): Promise<SheetFrame> {
  const builder = new ElementBuilder();
  const frame = { rowsAscend: true, rowOutlineLevels: 0 };
  let inData = false;
  let unnumbered = false;
  let lastRow = -1;
  let heldBytes = 0;
  const sawRow = (row: number | undefined): void => {
    if (row === undefined) return;
    if (row <= lastRow) frame.rowsAscend = false;
    lastRow = row;
  };
  const handler = {
    open(name: string, tag: XmlTag): void {
      if (!inData) {
        heldBytes += tag.end - tag.textStart;
        checkLimit(parts.limits, 'partBytes', heldBytes, `${part} has too many bytes outside its cells`);
        builder.open(name, tag);
        inData = name === 'sheetData' && tag.depth === 2;
      } else if (tag.depth === 3) {
        const number = tag.numeric('r');
        unnumbered = number === undefined;
        sawRow(number === undefined ? undefined : number - 1);
        frame.rowOutlineLevels = Math.max(frame.rowOutlineLevels, tag.numeric('outlineLevel') || 0);
      } else if (unnumbered) {
        unnumbered = false;
        sawRow(rowOf(tag) ?? lastRow + 1);
      }
    },
    close(name: string, tag: XmlTag): void {
      if (tag.depth <= 2) inData = false;
      if (!inData) builder.close(name, tag);
    },
  };
  await scanXml(parts.utf8(part), handler, parts.limits, part, parts.warnings);
  const [root] = builder.document.children;
  if (root.name !== 'worksheet') throw damagedFile(`${part} is no worksheet`);
  return { root, ...frame };
}

/** Reads no further than the `dimension`, which comes before the cells. */
export async function readDimension(parts: OfficePackage, part: string): Promise<CellRange | undefined> {
  let bounds: CellRange | undefined;
  const handler = {
    done: false,
    open(name: string, tag: XmlTag): void {
      if (name === 'dimension') bounds = storedRange(tag.attribute('ref'));
      handler.done = name === 'row';
    },
    close(name: string): void {
      // An empty sheet states A1.
      if (name !== 'sheetData' || handler.done) return;
      bounds = undefined;
      handler.done = true;
    },
  };
  await scanXml(parts.utf8(part), handler, parts.limits, part);
  return bounds;
}
