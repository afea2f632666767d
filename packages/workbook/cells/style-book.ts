import { describeValue, invalidOption, isRecord, RowcastError, suggest } from '../../core/index.js';
import { mergeStyles, type ResolvedStyle, type Style, type StyleId, StyleRegistry } from '../../sheet/index.js';

/** A style, which may extend a named one, or only the name that `addStyle` gave to one. */
export type CellStyle = string | (Style & { extends?: string });

/** Styles nest no deeper than `border.top.color`. */
const MAX_DEPTH = 3;
const OPEN = Symbol('open');
const CLOSE = Symbol('close');

/** A tree of the keys and values seen so far. Walking it knows a style by its content, and builds no text to do so. */
class Seen extends Map<unknown, Seen> {
  id: StyleId | undefined;

  next(key: unknown): Seen {
    let next = this.get(key);
    if (next === undefined) {
      next = new Seen();
      this.set(key, next);
    }
    return next;
  }

  walk(value: unknown, depth: number): Seen {
    if (depth === MAX_DEPTH || !isRecord(value)) return this.next(value);
    let node = this.next(OPEN);
    for (const key in value) node = node.next(key).walk(value[key], depth + 1);
    return node.next(CLOSE);
  }
}

/** A workbook's styles. Their numbers are its own: each save maps them to those of its file. */
export class StyleBook {
  readonly #registry = new StyleRegistry();
  readonly #named = new Map<string, ResolvedStyle>();
  readonly #seen = new Seen();
  readonly #merged = new Map<number, StyleId>();

  get(id: StyleId): ResolvedStyle {
    return this.#registry.list[id];
  }

  /** Goes by the style's content at this moment, so callers may change their object and use it again. */
  idOf(style: CellStyle): StyleId;
  idOf(style: CellStyle | undefined): StyleId | undefined;
  idOf(style: CellStyle | undefined): StyleId | undefined {
    if (style === undefined) return undefined;
    const node = this.#seen.walk(style, 0);
    node.id ??= this.#registry.add(this.#resolve(style));
    return node.id;
  }

  merge(under: StyleId | undefined, over: StyleId): StyleId {
    if (!under) return over;
    const key = under * 0x10000 + over;
    const id = this.#merged.get(key) ?? this.#registry.add(mergeStyles(this.get(under), this.get(over)));
    this.#merged.set(key, id);
    return id;
  }

  define(name: string, style: CellStyle): void {
    if (typeof name !== 'string' || name === '') invalidOption("A style's name", 'text', name);
    if (this.#named.has(name)) {
      throw new RowcastError(
        'INVALID_NAME',
        `There is already a style named ${describeValue(name)}. Choose another name.`,
      );
    }
    this.#named.set(name, this.#resolve(style));
  }

  #resolve(style: CellStyle): ResolvedStyle {
    if (typeof style === 'string') return this.#find(style);
    if (!isRecord(style)) invalidOption('A style', 'an object or the name of a style', style);
    const { extends: parent, ...own } = style as Exclude<CellStyle, string>;
    return mergeStyles(parent === undefined ? undefined : this.#find(parent), own);
  }

  #find(name: string): ResolvedStyle {
    const style = this.#named.get(name);
    if (style) return style;
    const hint = suggest(String(name), [...this.#named.keys()]) || ' Define it with addStyle first.';
    throw new RowcastError('INVALID_OPTION', `No style is named ${describeValue(name)}.${hint}`);
  }
}
