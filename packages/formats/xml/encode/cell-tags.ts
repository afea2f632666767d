import { RowcastError } from '../../../core/index.js';
import type { StyleId } from '../../../sheet/index.js';
import { lineStart } from './element.js';
import { type Markup, toMarkup } from './markup-buffer.js';
import { styleName } from './styles.js';

export const NUMBER = 0;
export const DATE_TIME = 1;
export const STRING = 2;
export const BOOLEAN = 3;
export const ERROR = 4;
/** The cell's tag is left open, for more attributes. */
export const OPEN = 5;
const ENDINGS = [
  ...['Number', 'DateTime', 'String', 'Boolean', 'Error'].map((type) => `><Data ss:Type="${type}">`),
  '',
];

/** In place of a style: the cell names none, and so takes its row's or column's. */
export const INHERITED = -1;

/** The tags of rows and cells, each made once. */
export class CellTags {
  readonly rowStart: Markup;
  readonly rowEnd: Markup;
  readonly indexedRowStart: Markup;
  readonly indexedCellStart: Markup;
  readonly #cellStart: string;
  readonly #whole: Markup[] = [];
  readonly #afterIndex: Markup[] = [];
  /** How many styles the file has declared, once it has. */
  declaredStyles = Infinity;

  constructor(indent: boolean) {
    // Even without indenting, a line for each row keeps the file within reach of editors and grep.
    const rowLine = lineStart(indent, 3) || '\n';
    this.rowStart = toMarkup(`${rowLine}<Row`);
    this.indexedRowStart = toMarkup(`${rowLine}<Row ss:Index="`);
    this.rowEnd = toMarkup(`${lineStart(indent, 3)}</Row>`);
    this.#cellStart = `${lineStart(indent, 4)}<Cell`;
    this.indexedCellStart = toMarkup(`${this.#cellStart} ss:Index="`);
  }

  styleAttribute(style: StyleId): string {
    if (style >= this.declaredStyles) {
      throw new RowcastError('INTERNAL', `Style ${style} was registered after the file had declared its styles.`);
    }
    return style === INHERITED ? '' : ` ss:StyleID="${styleName(style)}"`;
  }

  /** All of a cell that comes before its value. */
  whole(style: StyleId, type: number): Markup {
    const slot = (style + 1) * ENDINGS.length + type;
    this.#whole[slot] ??= toMarkup(this.#cellStart + this.styleAttribute(style) + ENDINGS[type]);
    return this.#whole[slot];
  }

  /** What lies between the digits after `indexedCellStart` and the value. */
  afterIndex(style: StyleId, type: number): Markup {
    const slot = (style + 1) * ENDINGS.length + type;
    this.#afterIndex[slot] ??= toMarkup(`"${this.styleAttribute(style)}${ENDINGS[type]}`);
    return this.#afterIndex[slot];
  }
}

export function typeEnding(type: number): string {
  return ENDINGS[type];
}
