import { builtInFormatId, type ResolvedStyle, resolveStyle, type Style } from '../../../../sheet/index.js';
import { element, NAMESPACES, whenTrue, xstring } from '../markup.js';
import { alignmentXml, borderXml, fillXml, fontXml, overlayXml, protectionXml } from './style-records.js';

const FIRST_CUSTOM_FORMAT = 164;

/** Distinct records, numbered from `first`. */
class RecordList {
  readonly indexes = new Map<string, number>();
  readonly #first: number;

  constructor(first: number) {
    this.#first = first;
  }

  add(record: string): number {
    const index = this.indexes.get(record) ?? this.#first + this.indexes.size;
    this.indexes.set(record, index);
    return index;
  }

  *xml(name: string): Generator<string> {
    if (this.indexes.size === 0) return;
    yield `<${name} count="${this.indexes.size}">`;
    yield* this.indexes.keys();
    yield `</${name}>`;
  }
}

/** What tables and conditional formats need of a file's styles. */
export type OverlayStyles = Pick<StyleSheet, 'overlay'>;

/** The records of `styles.xml`. */
export class StyleSheet {
  /** Format codes. The other lists hold elements. */
  readonly numFmts = new RecordList(FIRST_CUSTOM_FORMAT);
  readonly fonts = new RecordList(0);
  readonly fills = new RecordList(0);
  readonly borders = new RecordList(0);
  readonly dxfs = new RecordList(0);

  constructor() {
    this.fonts.add(fontXml());
    this.fills.add(fillXml());
    // Excel takes the second fill for this one, whatever it says.
    this.fills.add(fillXml({ pattern: 'gray125' }));
    this.borders.add(borderXml());
  }

  /** The `<xf>` of a cell's style. The records that it refers to are added. */
  cellFormat(style: ResolvedStyle): string {
    const numFmtId = this.#formatId(style.numberFormat ?? 'General');
    const fontId = style.font ? this.fonts.add(fontXml(style.font)) : 0;
    const fillId = style.fill ? this.fills.add(fillXml(style.fill)) : 0;
    const borderId = style.border ? this.borders.add(borderXml(style.border)) : 0;
    const [alignment, protection] = [alignmentXml(style.alignment), protectionXml(style)];
    const applied = {
      applyNumberFormat: whenTrue(numFmtId),
      applyFont: whenTrue(fontId),
      applyFill: whenTrue(fillId),
      applyBorder: whenTrue(borderId),
      applyAlignment: whenTrue(alignment),
      applyProtection: whenTrue(protection),
    };
    return element('xf', { numFmtId, fontId, fillId, borderId, xfId: 0, ...applied }, alignment, protection);
  }

  /** The `dxfId` of a style that a table's column or a conditional format lays over cells. */
  overlay(style: Style): number {
    const resolved = resolveStyle(style);
    const code = resolved.numberFormat;
    return this.dxfs.add(overlayXml(resolved, code === undefined ? '' : numberFormatXml(code, this.#formatId(code))));
  }

  #formatId(code: string): number {
    return builtInFormatId(code) ?? this.numFmts.add(code);
  }

  /** The whole part. A style's place in `styles` is its index in the file. */
  *xml(styles: readonly ResolvedStyle[]): Generator<string> {
    const cellFormats: string[] = [];
    for (const style of styles) {
      cellFormats.push(this.cellFormat(style));
      // Many styles take long, and the event loop can only have a turn between pieces.
      yield '';
    }
    yield `<styleSheet xmlns="${NAMESPACES.main}">`;
    const formats = this.numFmts.indexes;
    if (formats.size > 0) {
      yield `<numFmts count="${formats.size}">`;
      for (const [code, id] of formats) yield numberFormatXml(code, id);
      yield '</numFmts>';
    }
    yield* this.fonts.xml('fonts');
    yield* this.fills.xml('fills');
    yield* this.borders.xml('borders');
    yield '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>';
    yield `<cellXfs count="${cellFormats.length}">`;
    yield* cellFormats;
    yield '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>';
    yield* this.dxfs.xml('dxfs');
    yield '</styleSheet>';
  }
}

export function numberFormatXml(code: string, numFmtId: number): string {
  return element('numFmt', { numFmtId, formatCode: xstring(code) });
}
