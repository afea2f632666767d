import { MAX_COLUMNS } from '../../core/index.js';
import type { FormulaResult, SheetModel } from '../model/index.js';
import type { CellRange } from '../references.js';
import type { ResolvedStyle, RichRun, StyleId, StyleRegistry } from '../style/index.js';
import { measuredPixels, PADDING_PIXELS, utf8LinePixels } from '../width/index.js';
import { countLines } from './count-lines.js';
import { columnPixels, DEFAULT_ROW_PIXELS, linePixelsOf, MAX_ROW_PIXELS } from './grid.js';

/** How a style makes a cell tall. */
interface Metrics {
  line: number;
  /** Widths against Calibri 11. */
  scale: number;
  indent: number;
  wraps: boolean;
  rotation: number | 'stacked';
}

const SAMPLE_PIXELS = 100;
/** Excel's fonts for Chinese, Japanese and Korean have taller lines. Their UTF-8 starts at this byte, as does emoji's. */
const FIRST_TALL_LEAD = 0xe3;
const TALL_SCRIPT = 1.25;

function metricsOf({ font, alignment = {} }: ResolvedStyle): Metrics | null {
  const { wrap, horizontal, vertical, indent, rotation = 0 } = alignment;
  const wraps = wrap === true || [horizontal, vertical].some((way) => way === 'justify' || way === 'distributed');
  const line = linePixelsOf(font?.size);
  if (!wraps && !rotation && line <= DEFAULT_ROW_PIXELS) return null;
  const scale = (measuredPixels(SAMPLE_PIXELS, { font }) - measuredPixels(0, { font })) / SAMPLE_PIXELS;
  return { line, scale, indent: measuredPixels(0, { alignment: { indent } }) - PADDING_PIXELS, wraps, rotation };
}

/**
 * Works out how tall a row's wrapped, rotated or large text makes it. Excel would do so on opening, but LibreOffice 7.4
 * and previews show the default height unless the file states another.
 */
export class RowFitter {
  readonly #sheet: SheetModel;
  readonly #styles: StyleRegistry;
  /** By style. Null where it cannot make a row taller. */
  readonly #metrics: (Metrics | null | undefined)[] = [];
  /** By their top left cell. */
  #merges: Map<number, CellRange> | undefined;
  #pixels = 0;
  #unknown = false;

  constructor(sheet: SheetModel, styles: StyleRegistry) {
    this.#sheet = sheet;
    this.#styles = styles;
  }

  /** Whether a cell in this style can make its row taller. */
  canGrow(style: StyleId): boolean {
    return this.#metricsOf(style) !== null;
  }

  /** Notes a number or the like. `text` says that it may turn out to be text of any length. */
  value(row: number, column: number, style: StyleId, text = false): void {
    const metrics = this.#metricsOf(style);
    if (metrics === null || this.#width(row, column) === 0) return;
    if (metrics.rotation || (text && metrics.wraps)) this.#unknown = true;
    this.#pixels = Math.max(this.#pixels, metrics.line);
  }

  utf8(row: number, column: number, bytes: Buffer, start: number, end: number, style: StyleId): void {
    const metrics = this.#metricsOf(style);
    if (metrics !== null) this.#fit(row, column, bytes, start, end, metrics);
  }

  text(row: number, column: number, text: string, style: StyleId): void {
    this.#fitText(row, column, text, this.#metricsOf(style));
  }

  /** All of it counts as being in its largest font. */
  richText(row: number, column: number, runs: readonly RichRun[], style: StyleId): void {
    const cell = this.#styles.list[style];
    const size = runs.reduce((most, { font }) => Math.max(most, font?.size ?? cell.font?.size ?? 11), 0);
    const text = runs.map((run) => run.text).join('');
    this.#fitText(row, column, text, metricsOf({ ...cell, font: { ...cell.font, size } }));
  }

  formula(row: number, column: number, result: FormulaResult | undefined, style: StyleId): void {
    if (typeof result === 'string') this.text(row, column, result, style);
    else this.value(row, column, style, result === undefined);
  }

  /**
   * The row's pixels, or 0 where the default will do. The next row starts afresh. Where only Excel can tell, it is 0
   * too, unless the format must have a height.
   */
  take(need: 'optional' | 'required' = 'optional'): number {
    const none = (this.#unknown && need === 'optional') || this.#pixels <= DEFAULT_ROW_PIXELS;
    const pixels = none ? 0 : Math.min(this.#pixels, MAX_ROW_PIXELS);
    this.#pixels = 0;
    this.#unknown = false;
    return pixels;
  }

  #metricsOf(style: StyleId): Metrics | null {
    const known = this.#metrics[style];
    return known === undefined ? this.#learn(style) : known;
  }

  #learn(style: StyleId): Metrics | null {
    const metrics = metricsOf(this.#styles.list[style]);
    this.#metrics[style] = metrics;
    return metrics;
  }

  /** 0 for a cell that has no say in its row's height: one that is hidden, or merged over several rows. */
  #width(row: number, column: number): number {
    this.#merges ??= new Map(this.#sheet.merges.map((range) => [range.top * MAX_COLUMNS + range.left, range]));
    const merge = this.#merges.size > 0 ? this.#merges.get(row * MAX_COLUMNS + column) : undefined;
    if (merge && merge.bottom > row) return 0;
    let width = 0;
    for (let at = column; at <= (merge?.right ?? column); at++) width += columnPixels(this.#sheet, at);
    return width;
  }

  #fitText(row: number, column: number, text: string, metrics: Metrics | null): void {
    if (metrics === null) return;
    const bytes = Buffer.from(text);
    this.#fit(row, column, bytes, 0, bytes.length, metrics);
  }

  #fit(row: number, column: number, bytes: Buffer, start: number, end: number, metrics: Metrics): void {
    const { line, scale, indent, wraps, rotation } = metrics;
    const width = this.#width(row, column);
    if (width === 0) return;
    let pixels = line;
    if (rotation === 'stacked') {
      pixels *= [...bytes.toString('utf8', start, end)].length;
    } else if (rotation) {
      const angle = (Math.abs(rotation) * Math.PI) / 180;
      pixels = (utf8LinePixels(bytes, start, end) * scale + PADDING_PIXELS) * Math.sin(angle) + line * Math.cos(angle);
    } else if (wraps) {
      const room = Math.max(1, width - PADDING_PIXELS - indent) / scale;
      const lines = countLines(bytes, start, end, room, MAX_ROW_PIXELS / line);
      let tall = false;
      for (let at = start; lines > 1 && !tall && at < end; at++) tall = bytes[at] >= FIRST_TALL_LEAD;
      pixels *= tall ? lines * TALL_SCRIPT : lines;
    }
    this.#pixels = Math.max(this.#pixels, Math.ceil(pixels));
  }
}
