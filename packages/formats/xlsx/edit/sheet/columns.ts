import { MAX_COLUMNS } from '../../../../core/index.js';
import { type ColumnLayout, pixelsToWidth } from '../../../../sheet/index.js';
import { XmlNode } from '../package/index.js';
import { SHEET_ORDER } from './sheet-order.js';

const DEFAULT_WIDTH = 9.140625;
const DIGIT_PIXELS = 7;

/** A worksheet's `<col>` elements, by column. */
export class Columns {
  readonly #frame: XmlNode;
  /** Neighbours share an element until one of them changes. */
  readonly #elements: (XmlNode | undefined)[] = [];
  #changed = false;

  constructor(frame: XmlNode) {
    this.#frame = frame;
    for (const col of frame.all('cols').flatMap((cols) => cols.all('col'))) {
      const last = Math.min(Number(col.get('max')), MAX_COLUMNS);
      for (let column = Math.max(1, Number(col.get('min'))); column <= last; column++) this.#elements[column - 1] = col;
    }
  }

  styleOf(column: number): number {
    return Number(this.#elements[column]?.get('style') ?? 0);
  }

  pixelsOf(column: number): number {
    const col = this.#elements[column];
    return col?.flag('hidden') ? 0 : Math.round(Number(col?.get('width') ?? this.#usualWidth) * DIGIT_PIXELS);
  }

  get #usualWidth(): number {
    return Number(this.#frame.child('sheetFormatPr')?.get('defaultColWidth') ?? DEFAULT_WIDTH);
  }

  /** Sets what the layout gives. A fitted width only ever widens a column, and leaves one that was sized by hand. */
  change(column: number, { pixels, fitted, hidden, outlineLevel, collapsed }: ColumnLayout, style?: number): void {
    const old = this.#elements[column];
    const usual = this.#usualWidth;
    const width = Number(old?.get('width') ?? usual);
    const byHand = old?.flag('customWidth') && !old.flag('bestFit');
    const resized = pixels !== undefined && (!fitted || (!byHand && pixelsToWidth(pixels) > width));
    if (!resized && (hidden ?? outlineLevel ?? collapsed ?? style) === undefined) return;
    const col = old?.clone() ?? new XmlNode('col').set({ min: column + 1, max: column + 1, width });
    if (resized) col.set({ width: pixelsToWidth(pixels), bestFit: fitted || undefined, customWidth: true });
    for (const [name, value] of Object.entries({ style, hidden, outlineLevel, collapsed })) {
      if (value !== undefined) col.set({ [name]: value || undefined });
    }
    if (hidden === false && width === 0 && !resized) col.set({ width: usual });
    this.#elements[column] = col;
    this.#changed = true;
  }

  save(): void {
    if (!this.#changed) return;
    const elements = this.#elements;
    const cols = new XmlNode('cols');
    for (let first = 0, end = 1; first < elements.length; first = end++) {
      while (end < elements.length && elements[end] === elements[first]) end++;
      const col = elements[first]?.clone();
      if (col) cols.append(col.set({ min: first + 1, max: end }));
    }
    this.#frame.replace('cols', cols, SHEET_ORDER);
  }
}
