import { RowcastError } from '../../core/index.js';
import { mergeStyles, resolveStyle } from './resolve-style.js';
import type { ResolvedStyle, Style } from './style.js';

/** A style's number in the file's `StyleRegistry`. 0 is the default style. */
export type StyleId = number;

const MAX_STYLES = 65_490;

/** Excel ignores an indent, and a justified last line, unless the alignment suits them. */
function withImpliedAlignment(style: ResolvedStyle): ResolvedStyle {
  const { horizontal, indent, justifyLastLine, rotation } = style.alignment ?? {};
  if (horizontal !== undefined) return style;
  if (justifyLastLine) return mergeStyles(style, { alignment: { horizontal: 'distributed' } });
  return indent && !rotation ? mergeStyles(style, { alignment: { horizontal: 'left' } }) : style;
}

/** Numbers the distinct styles of one file. 0 is the default style. */
export class StyleRegistry {
  readonly list: ResolvedStyle[] = [resolveStyle({})];
  readonly #byContent = new Map<string, StyleId>([['{}', 0]]);
  /** Holds only resolved styles, since nobody can change those. */
  readonly #byIdentity = new WeakMap<Style, StyleId>();

  /** Quick for a style that `resolveStyle` or `mergeStyles` gave. Any other is checked each time. */
  add(style?: Style): StyleId {
    if (style === undefined) return 0;
    const known = this.#byIdentity.get(style);
    if (known !== undefined) return known;
    const resolved = resolveStyle(style);
    const id = this.#number(withImpliedAlignment(resolved));
    if (resolved === style) this.#byIdentity.set(style, id);
    return id;
  }

  #number(style: ResolvedStyle): StyleId {
    const content = JSON.stringify(style);
    const known = this.#byContent.get(content);
    if (known !== undefined) return known;
    if (this.list.length === MAX_STYLES) {
      throw new RowcastError(
        'LIMIT_EXCEEDED',
        `A workbook holds at most ${MAX_STYLES} different styles. Use fewer colours, or a conditional format.`,
      );
    }
    this.#byContent.set(content, this.list.length);
    return this.list.push(style) - 1;
  }
}
