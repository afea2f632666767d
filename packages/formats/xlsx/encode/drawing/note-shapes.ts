import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import {
  countLines,
  DEFAULT_COLUMN_PIXELS,
  DEFAULT_ROW_PIXELS,
  type NoteModel,
  POINTS_PER_PIXEL,
  utf8LinePixels,
} from '../../../../sheet/index.js';
import { element, startTag } from '../markup.js';
import { type Grid, walk } from './anchor.js';

// Excel shows a note only if the sheet's legacy drawing, in VML, has a box for it.

const OFFICE = 'urn:schemas-microsoft-com';
export const VML_NAMESPACES = {
  'xmlns:v': `${OFFICE}:vml`,
  'xmlns:o': `${OFFICE}:office:office`,
  'xmlns:x': `${OFFICE}:office:excel`,
};
export const NOTE_SHAPE_TYPE =
  '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">' +
  '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>';
const LOOK =
  '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>' +
  '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"></div></v:textbox>';

/** A drawing claims its shapes' ids in blocks of this many, which no other drawing of the workbook may use. */
export const IDS_PER_BLOCK = 1024;

/** In pixels, as are the next ones. */
const GAP = 15;
const PADDING = 24;
const NARROWEST = 96;
const USUAL_WIDTH = 300;
const WIDEST = 640;
/** A note with more lines than this gets the widest box. */
const USUAL_LINES = 15;
const MOST_LINES = 400;

function sizeOf(text: string): { width: number; height: number } {
  const bytes = Buffer.from(text);
  const longest = Math.max(NARROWEST, utf8LinePixels(bytes, 0, bytes.length));
  const linesAt = (width: number): number => countLines(bytes, 0, bytes.length, width, MOST_LINES);
  const width = Math.min(longest, linesAt(USUAL_WIDTH) > USUAL_LINES ? WIDEST : USUAL_WIDTH);
  return { width: width + PADDING, height: linesAt(width) * DEFAULT_ROW_PIXELS + PADDING / 2 };
}

function shapeXml({ row, column, text }: NoteModel, id: number, grid: Grid): string {
  const { width, height } = sizeOf(text);
  // At the sheet's far edges the box moves back, so that it stays whole.
  const left = Math.min(column + 1, MAX_COLUMNS - 2 - Math.ceil(width / DEFAULT_COLUMN_PIXELS));
  const top = Math.min(row, MAX_ROWS - 2 - Math.ceil(height / DEFAULT_ROW_PIXELS));
  const corner = (x: number, y: number): number[] => [
    ...walk(left, GAP + x, grid.columnPixels, MAX_COLUMNS),
    ...walk(top, 2 + y, grid.rowPixels, MAX_ROWS),
  ];
  // The anchor places the box, so the margins need only be near.
  const box = {
    'margin-left': left * DEFAULT_COLUMN_PIXELS + GAP,
    'margin-top': top * DEFAULT_ROW_PIXELS,
    width,
    height,
  };
  const place = Object.entries(box).map(([name, pixels]) => `${name}:${pixels * POINTS_PER_PIXEL}pt`);
  return element(
    'v:shape',
    {
      id: `_x0000_s${id}`,
      type: '#_x0000_t202',
      style: `position:absolute;${place.join(';')};visibility:hidden`,
      fillcolor: '#ffffe1',
      'o:insetmode': 'auto',
    },
    LOOK,
    element(
      'x:ClientData',
      { ObjectType: 'Note' },
      '<x:MoveWithCells/><x:SizeWithCells/>',
      element('x:Anchor', {}, [...corner(0, 0), ...corner(width, height)].map(Math.round).join(', ')),
      `<x:AutoFill>False</x:AutoFill><x:Row>${row}</x:Row><x:Column>${column}</x:Column>`,
    ),
  );
}

/** Makes the boxes of a workbook's notes. */
export class NoteShapes {
  #nextBlock: number;

  constructor(firstBlock = 1) {
    this.#nextBlock = firstBlock;
  }

  /** `blocks` is for the drawing's `idmap`. */
  shapes(notes: readonly NoteModel[], grid: Grid): { blocks: string; shapes: Iterable<string> } {
    const first = this.#nextBlock * IDS_PER_BLOCK + 1;
    const blocks = Array.from({ length: Math.floor(notes.length / IDS_PER_BLOCK) + 1 }, () => this.#nextBlock++);
    function* shapes(): Generator<string> {
      for (const [index, note] of notes.entries()) yield shapeXml(note, first + index, grid);
    }
    return { blocks: blocks.join(), shapes: shapes() };
  }

  /** A whole legacy drawing. */
  *xml(notes: readonly NoteModel[], grid: Grid): Generator<string> {
    const { blocks, shapes } = this.shapes(notes, grid);
    yield startTag('xml', VML_NAMESPACES);
    yield element('o:shapelayout', { 'v:ext': 'edit' }, element('o:idmap', { 'v:ext': 'edit', data: blocks }));
    yield NOTE_SHAPE_TYPE;
    yield* shapes;
    yield '</xml>';
  }
}
