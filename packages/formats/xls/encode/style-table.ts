import {
  builtInFormatId,
  mergeStyles,
  type ResolvedFont,
  type ResolvedStyle,
  type RichRun,
  type StyleId,
  type StyleRegistry,
} from '../../../sheet/index.js';
import type { ReportLoss } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { longString, record, u8, u16 } from './fields.js';
import { cellXfRecord, fontRecord, styleXfRecord } from './style-records.js';
import type { FormatRun } from './text-records.js';

/** Fifteen XF records of styles come before those of cells. */
export const DEFAULT_XF = 15;
const MAX_XFS = 4050;
const FIRST_CUSTOM_FORMAT = 164;
const MAX_CUSTOM_FORMATS = 219;
/** The default font fills the first four places, and there is no font number 4. */
const FIRST_CUSTOM_FONT = 5;
const MAX_CUSTOM_FONTS = 506;
const MAX_INDENT = 15;
/** Keeps room for styles that are only a number format, built-in or custom, so that a date stays a date. */
const MAX_FULL_XFS = MAX_XFS - DEFAULT_XF - MAX_CUSTOM_FORMATS - 50;

/** The place of `key` among the keys so far, which it joins if there is room. */
function intern(places: Map<string, number>, key: string, most: number): number | undefined {
  if (!places.has(key) && places.size < most) places.set(key, places.size);
  return places.get(key);
}

/** The fonts, number formats and XF records of the styles in use. Records are their own keys, as latin1. */
export class StyleTable {
  readonly #styles: StyleRegistry;
  readonly #report: ReportLoss;
  readonly #defaultFont = fontRecord({});
  readonly #fonts = new Map<string, number>();
  readonly #formats = new Map<string, number>();
  readonly #xfs = new Map([[cellXfRecord({}, 0, 0).toString('latin1'), 0]]);
  readonly #byStyle: number[] = [DEFAULT_XF];

  constructor(styles: StyleRegistry, report: ReportLoss) {
    this.#styles = styles;
    this.#report = report;
  }

  xf(style: StyleId): number {
    this.#byStyle[style] ??= DEFAULT_XF + this.#addXf(this.#styles.list[style]);
    return this.#byStyle[style];
  }

  /** Where each run of a cell's rich text starts, with its font. */
  runs(runs: readonly RichRun[], style: StyleId): FormatRun[] {
    const cell = { font: this.#styles.list[style].font };
    let end = 0;
    return runs
      .filter(({ text }) => text !== '')
      .map(({ text, font }) => {
        end += text.length;
        return { start: end - text.length, font: this.#font(mergeStyles(cell, { font }).font) };
      });
  }

  #addXf(given: ResolvedStyle): number {
    let style = given;
    if ((style.alignment?.indent ?? 0) > MAX_INDENT) {
      this.#report('indent', `an indent above ${MAX_INDENT}`);
      style = mergeStyles(style, { alignment: { indent: MAX_INDENT } });
    }
    const format = this.#format(style.numberFormat ?? 'General');
    const full = intern(
      this.#xfs,
      cellXfRecord(style, this.#font(style.font), format).toString('latin1'),
      MAX_FULL_XFS,
    );
    if (full !== undefined) return full;
    this.#report('styles', `more than ${MAX_FULL_XFS} styles, so the later ones keep only their number format`);
    return intern(this.#xfs, cellXfRecord({}, 0, format).toString('latin1'), Infinity) ?? 0;
  }

  #font(font: ResolvedFont = {}): number {
    const bytes = fontRecord(font);
    if (bytes.equals(this.#defaultFont)) return 0;
    const place = intern(this.#fonts, bytes.toString('latin1'), MAX_CUSTOM_FONTS);
    if (place !== undefined) return FIRST_CUSTOM_FONT + place;
    this.#report('fonts', `more than ${MAX_CUSTOM_FONTS} fonts, so the later ones are the default font`);
    return 0;
  }

  #format(code: string): number {
    const builtIn = builtInFormatId(code);
    if (builtIn !== undefined) return builtIn;
    const place = intern(this.#formats, code, MAX_CUSTOM_FORMATS);
    if (place !== undefined) return FIRST_CUSTOM_FORMAT + place;
    this.#report('number formats', `more than ${MAX_CUSTOM_FORMATS} number formats, so the later ones are General`);
    return 0;
  }

  records(): Buffer[] {
    return [
      ...Array.from({ length: 4 }, () => this.#defaultFont),
      ...Array.from(this.#fonts.keys(), (key) => Buffer.from(key, 'latin1')),
      ...Array.from(this.#formats, ([code, place]) =>
        record(RECORD.Format, u16(FIRST_CUSTOM_FORMAT + place), longString(code)),
      ),
      ...Array.from({ length: DEFAULT_XF }, (_, index) => styleXfRecord(index)),
      ...Array.from(this.#xfs.keys(), (key) => Buffer.from(key, 'latin1')),
      // XF 0 is the built-in style Normal.
      record(RECORD.Style, u16(0x8000), u8(0, 0xff)),
    ];
  }
}
