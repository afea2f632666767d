import { RowcastError } from '../../../../core/index.js';
import { builtInFormatId, mergeStyles, type ResolvedStyle, resolveStyle } from '../../../../sheet/index.js';
import { targetOf, unescapeText, type XlsxBook } from '../../decode/index.js';
import {
  fillXml,
  numberFormatXml,
  type OverlayStyles,
  overlayXml,
  PART_KINDS,
  StyleSheet,
} from '../../encode/index.js';
import { type PackageEdit, XmlNode } from '../package/index.js';
import { changeAlignment, changeBorder, changeFont, changeProtection } from './record-changes.js';

const LISTS = 'numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst'.split(' ');
const MAX_FORMATS = 65_490;
const FIRST_CUSTOM_FORMAT = 164;
const PLAIN = resolveStyle({});

/** One list of the part. Records are only ever added at its end, and none twice. */
class Records {
  readonly items: XmlNode[];
  readonly #list: () => XmlNode;
  readonly #indexes: Map<string, number>;

  constructor(root: XmlNode, name: string) {
    this.items = root.child(name)?.children ?? [];
    this.#list = () => root.ensure(name, LISTS);
    this.#indexes = new Map(this.items.map((item, index) => [item.toString(), index]));
  }

  /** A copy to change. Some producers wrap a record, and give its standard form as the fallback. */
  copy(index: number | string | undefined): XmlNode {
    const item = this.items[Number(index)] ?? this.items[0];
    return (item.child('Fallback')?.children[0] ?? item).clone();
  }

  add(record: XmlNode): number {
    const xml = record.toString();
    const known = this.#indexes.get(xml);
    if (known !== undefined) return known;
    this.#indexes.set(xml, this.items.length);
    this.#list()
      .set({ count: this.items.push(record) })
      .append(record);
    return this.items.length - 1;
  }
}

/** Adds to a file's styles. A new one is an old one with some changes, so theme colours and named styles carry over. */
export class StyleEdit {
  /** For the encoders of tables and conditional formats. */
  readonly overlays: OverlayStyles = { overlay: (style) => this.#overlay(resolveStyle(style)) };
  readonly #looks: ResolvedStyle[];
  readonly #lists: Record<'numFmts' | 'fonts' | 'fills' | 'borders' | 'cellXfs' | 'dxfs', Records>;

  private constructor(root: XmlNode, looks: ResolvedStyle[]) {
    const list = (name: string): Records => new Records(root, name);
    this.#looks = looks;
    this.#lists = {
      numFmts: list('numFmts'),
      fonts: list('fonts'),
      fills: list('fills'),
      borders: list('borders'),
      cellXfs: list('cellXfs'),
      dxfs: list('dxfs'),
    };
  }

  static async open(book: XlsxBook, parts: PackageEdit): Promise<StyleEdit> {
    const plain = [...new StyleSheet().xml([PLAIN])].join('');
    const related = targetOf(book.workbook.relationships, 'styles');
    const part = related ?? 'xl/styles.xml';
    if (!related) await parts.register(book.workbook.part, PART_KINDS.styles, part);
    const root = await parts.document(part, plain);
    for (const list of XmlNode.parse(plain).children) {
      if (list.name !== 'cellStyles' && !root.child(list.name)?.children.length) root.replace(list.name, list, LISTS);
    }
    return new StyleEdit(
      root,
      (await book.styles()).formats.map(({ style }) => style),
    );
  }

  /** How the style of an index looks. */
  look(index: number): ResolvedStyle {
    return this.#looks[index] ?? PLAIN;
  }

  /** The number format of a table column's `dataDxfId`. */
  overlayFormat(index: string | undefined): string | undefined {
    const code = this.#lists.dxfs.items[Number(index)]?.child('numFmt')?.get('formatCode');
    return code && unescapeText(code);
  }

  /** The index of the style that is `base` with `change` laid over it. */
  derive(base: number, change: ResolvedStyle): number {
    if (Object.values(change).every((value) => value === undefined)) return base;
    const { fonts, borders, cellXfs } = this.#lists;
    const { numberFormat, font, fill, border, alignment, locked, hidden } = change;
    const xf = cellXfs.copy(base);
    if (numberFormat !== undefined) xf.set({ numFmtId: this.#formatId(numberFormat), applyNumberFormat: true });
    if (font) xf.set({ fontId: fonts.add(changeFont(fonts.copy(xf.get('fontId')), font)), applyFont: true });
    if (fill) xf.set({ fillId: this.#fillId(fill), applyFill: true });
    if (border)
      xf.set({ borderId: borders.add(changeBorder(borders.copy(xf.get('borderId')), border)), applyBorder: true });
    if (alignment) changeAlignment(xf, alignment);
    if ((locked ?? hidden) !== undefined) changeProtection(xf, change);
    const index = cellXfs.add(xf);
    if (index >= MAX_FORMATS) {
      throw new RowcastError(
        'LIMIT_EXCEEDED',
        `With those that it has, the workbook would pass Excel's ${MAX_FORMATS} styles. Use fewer.`,
      );
    }
    this.#looks[index] ??= mergeStyles(this.look(base), change);
    return index;
  }

  #fillId(fill: ResolvedStyle['fill']): number {
    const { fills } = this.#lists;
    // Excel takes the second fill for this one, whatever it says.
    if (fills.items.length === 1) fills.add(XmlNode.parse(fillXml({ pattern: 'gray125' })));
    return fills.add(XmlNode.parse(fillXml(fill)));
  }

  #formatId(code: string): number {
    const { numFmts, dxfs } = this.#lists;
    const idOf = (format: XmlNode | undefined): number => Number(format?.get('numFmtId') ?? 0);
    const own = numFmts.items.find((format) => unescapeText(format.get('formatCode') ?? '') === code);
    if (own) return idOf(own);
    const builtIn = builtInFormatId(code);
    // A file may give a built-in id another meaning.
    if (builtIn !== undefined && !numFmts.items.some((format) => idOf(format) === builtIn)) return builtIn;
    const taken = [...numFmts.items, ...dxfs.items.map((dxf) => dxf.child('numFmt'))];
    const id = taken.reduce((free, format) => Math.max(free, idOf(format) + 1), FIRST_CUSTOM_FORMAT);
    numFmts.add(XmlNode.parse(numberFormatXml(code, id)));
    return id;
  }

  #overlay(style: ResolvedStyle): number {
    const code = style.numberFormat;
    const format = code === undefined ? '' : numberFormatXml(code, this.#formatId(code));
    return this.#lists.dxfs.add(XmlNode.parse(overlayXml(style, format)));
  }
}
