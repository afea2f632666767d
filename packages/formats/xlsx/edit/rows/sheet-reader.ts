import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import { checkLimit, type DecodeLimits, damagedFile } from '../../../../sheet/index.js';
import { escapeXml, type XmlHandler, XmlScanner, type XmlTag } from '../../../shared/index.js';
import { columnOf, rowOf, unescapeText } from '../../decode/index.js';
import { attributesOf, attributesXml, XmlNode } from '../package/index.js';
import { emptyRow, type RawCell, type RawRow } from './raw-row.js';

const ROW_DEPTH = 3;
const CELL_DEPTH = 4;
const VALUE_DEPTH = 5;
const CELL_ATTRIBUTES = ['r', 's', 't'];

/** Reads a worksheet's rows as they are stored, and keeps the markup around them. */
export class SheetReader implements XmlHandler {
  readonly #limits: DecodeLimits;
  readonly #part: string;
  readonly #withoutValues: boolean;
  /** The document from `#offset` on, in pieces until some of it is asked for. */
  #held: Buffer[] = [];
  #offset = 0;
  /** Where the markup starts that is still needed. */
  #from = 0;
  #head = '';
  #inData = false;
  #rows: RawRow[] = [];
  #row = emptyRow(-1);
  #unnumbered = false;
  #cell: RawCell | undefined;
  #column = -1;

  /** With `withoutValues`, each value is an empty text. */
  constructor(limits: DecodeLimits, part: string, withoutValues = false) {
    this.#limits = limits;
    this.#part = part;
    this.#withoutValues = withoutValues;
  }

  async *read(chunks: AsyncIterable<Buffer>): AsyncGenerator<RawRow[]> {
    const scanner = new XmlScanner(this, this.#limits, this.#part);
    let size = 0;
    for await (const chunk of chunks) {
      if (this.#from > this.#offset) {
        this.#held = [this.#window().subarray(this.#from - this.#offset)];
        this.#offset = this.#from;
      }
      this.#held.push(chunk);
      size += chunk.length;
      scanner.write(chunk);
      checkLimit(this.#limits, 'partBytes', size - this.#from, `${this.#part} has too many bytes outside its cells`);
      yield this.#rows.splice(0);
    }
    scanner.end();
    yield this.#rows.splice(0);
  }

  /** The worksheet without its rows, once they have been read. */
  frame(): XmlNode {
    const root = XmlNode.parse(
      this.#head + this.#window().toString('utf8', this.#from - this.#offset),
      this.#limits,
      this.#part,
    );
    root.acceptPlainMarkup();
    return root;
  }

  open(name: string, tag: XmlTag): void {
    if (!this.#inData) {
      this.#inData = name === 'sheetData' && tag.depth === 2;
      if (this.#inData) this.#head = this.#take(tag);
      return;
    }
    if (tag.depth > (this.#cell ? VALUE_DEPTH : CELL_DEPTH)) return;
    this.#from = tag.offset + tag.start;
    if (tag.depth === ROW_DEPTH) this.#openRow(tag);
    else if (tag.depth === CELL_DEPTH && name === 'c') this.#openCell(tag);
    else if (this.#cell && name === 'f') this.#cell.formula = { text: '', attributes: attributesOf(tag) };
  }

  close(name: string, tag: XmlTag): void {
    if (!this.#inData) return;
    const cell = this.#cell;
    if (tag.depth === VALUE_DEPTH && cell) {
      if (cell.formula && name === 'f') cell.formula.text = unescapeText(tag.text());
      else if (name !== 'v' && name !== 'is') cell.rest = (cell.rest ?? '') + this.#take(tag);
      else if (name === 'is' || tag.textStart < tag.start || cell.formula)
        cell.value = this.#withoutValues ? '' : this.#take(tag);
    } else if (tag.depth === CELL_DEPTH) {
      if (!cell) this.#row.rest = (this.#row.rest ?? '') + this.#take(tag);
      else this.#row.cells[this.#column] = cell;
      this.#cell = undefined;
    } else if (tag.depth === ROW_DEPTH) {
      this.#rows.push(this.#row);
    } else if (tag.depth < ROW_DEPTH) {
      this.#inData = false;
      // An empty element's only tag is in the head already.
      this.#from = Math.max(this.#from, tag.offset + tag.start);
    }
  }

  #window(): Buffer {
    if (this.#held.length !== 1) this.#held = [Buffer.concat(this.#held)];
    return this.#held[0];
  }

  /** The markup that was kept, up to the end of this tag. */
  #take(tag: XmlTag): string {
    const start = this.#from - this.#offset;
    this.#from = tag.offset + tag.end;
    return this.#window().toString('utf8', start, this.#from - this.#offset);
  }

  #openRow(tag: XmlTag): void {
    const number = tag.numeric('r');
    this.#unnumbered = number === undefined;
    this.#row = emptyRow(this.#checked(number === undefined ? this.#row.index + 1 : number - 1, MAX_ROWS));
    this.#column = -1;
    const known = Number(!this.#unnumbered) + Number(tag.find('spans') >= 0);
    if (tag.attributeCount === known) return;
    this.#row.attributes = attributesOf(tag);
    this.#row.attributes.delete('r');
    this.#row.attributes.delete('spans');
  }

  #openCell(tag: XmlTag): void {
    if (this.#unnumbered) this.#row.index = this.#checked(rowOf(tag) ?? this.#row.index, MAX_ROWS);
    this.#unnumbered = false;
    this.#column = this.#checked(columnOf(tag, this.#column + 1), MAX_COLUMNS);
    const style = tag.numeric('s');
    const type = tag.keyword('t');
    let attributes: string | undefined;
    if (tag.attributeCount > Number(tag.find('r') >= 0) + Number(style !== undefined) + Number(type !== undefined)) {
      attributes = attributesXml(new Map([...attributesOf(tag)].filter(([name]) => !CELL_ATTRIBUTES.includes(name))));
    }
    const safeType = type === undefined || type === 's' ? type : escapeXml(type);
    this.#cell = {
      style: Math.max(0, (style ?? 0) | 0),
      type: safeType,
      attributes,
      formula: undefined,
      value: undefined,
      rest: undefined,
    };
  }

  #checked(index: number, limit: number): number {
    if (Number.isInteger(index) && index >= 0 && index < limit) return index;
    throw damagedFile(`${this.#part} has a cell outside A1:XFD${MAX_ROWS}`);
  }
}
