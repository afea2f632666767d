import type { ByteBuffer } from '../../../../core/index.js';
import { columnLetters } from '../../../../sheet/index.js';
import { xstringContent } from '../../encode/index.js';
import { attributesXml } from '../package/index.js';

export interface RawFormula {
  /** As the file stores it. Empty in a cell that only shares another's. */
  text: string;
  attributes: Map<string, string>;
}

/** A cell whose value stays markup, so that it is written again exactly as it was. */
export interface RawCell {
  style: number;
  type?: string;
  /** The markup of its attributes but `r`, `s` and `t`. */
  attributes?: string;
  formula?: RawFormula;
  /** The markup of its `<v>` or `<is>`. */
  value?: string;
  /** The markup of any other content. */
  rest?: string;
}

export interface RawRow {
  index: number;
  /** But for `r` and `spans`. */
  attributes: Map<string, string>;
  /** By column; sparse. */
  cells: (RawCell | undefined)[];
  rest?: string;
}

export const emptyRow = (index: number): RawRow => ({ index, attributes: new Map(), cells: [] });

export const isFilled = (cell: RawCell | undefined): boolean => (cell?.value ?? cell?.formula) !== undefined;

export const isTrue = (text: string | undefined): boolean => text === '1' || text === 'true';

/** The text of a cell's `<v>`, which is a number or the index of a shared string. */
export const numberIn = ({ value = '' }: RawCell): number =>
  Number(value.slice(value.indexOf('>') + 1, value.lastIndexOf('<')));

const STARTS: string[] = [];

function writeCell(out: ByteBuffer, cell: RawCell, row: number, column: number): void {
  const { style, type, attributes = '', formula, value = '', rest = '' } = cell;
  STARTS[column] ??= `<c r="${columnLetters(column)}`;
  out.text(STARTS[column]);
  out.digits(row + 1);
  if (style !== 0) {
    out.text('" s="');
    out.digits(style);
  }
  if (type !== undefined) {
    out.text('" t="');
    out.text(type);
  }
  out.text('"');
  out.text(attributes);
  if (!formula && value === '' && rest === '') {
    out.text('/>');
    return;
  }
  out.text(formula ? `><f${attributesXml(formula.attributes)}>${xstringContent(formula.text)}</f>` : '>');
  out.text(value);
  out.text(rest);
  out.text('</c>');
}

export function writeRow(out: ByteBuffer, { index, attributes, cells, rest = '' }: RawRow): void {
  if (attributes.size === 0 && rest === '' && !cells.some(Boolean)) return;
  out.text('<row r="');
  out.digits(index + 1);
  out.text(`"${attributesXml(attributes)}>`);
  cells.forEach((cell, column) => {
    if (cell) writeCell(out, cell, index, column);
  });
  out.text(rest);
  out.text('</row>');
}
