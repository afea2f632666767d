import { MAX_COLUMNS, MAX_ROWS, type Scratch } from '../../../core/index.js';
import {
  type BookWriter,
  emptySheet,
  type FormatLimits,
  type SheetModel,
  type SheetWriter,
  toR1C1,
  type WriterContext,
} from '../../../sheet/index.js';
import {
  arrangeTabs,
  type Charset,
  copyScratch,
  isVisible,
  loadCharset,
  lossReporter,
  PlainFormulas,
  printNames,
  reportSheetLosses,
  type Tabs,
} from '../../shared/index.js';
import { BOOK_START, propertiesElement, workbookElement } from './book-head.js';
import { CellTags } from './cell-tags.js';
import { columnElements } from './columns.js';
import { attributeText, type Child, element, group, lineStart, render } from './element.js';
import { xmlDeclaration } from './encoding-name.js';
import { Escaper } from './escaper.js';
import { MarkupBuffer } from './markup-buffer.js';
import { reportOptionLosses, sheetOptions } from './sheet-options.js';
import { type SheetHost, XmlSheetWriter } from './sheet-writer.js';
import { stylesElement } from './styles.js';

const CHUNK_BYTES = 256 * 1024;

/**
 * Styles, names and the active sheet come before the first sheet. Where the first sheet settles them, everything
 * streams. Otherwise the rows wait in a scratch, and all that surrounds them is written in the end.
 */
class XmlBookWriter implements BookWriter {
  readonly limits: FormatLimits = { rows: MAX_ROWS, columns: MAX_COLUMNS, sheetBytes: Infinity };
  readonly #context: WriterContext;
  readonly #charset: Charset;
  readonly #host: SheetHost;
  readonly #sheets: SheetModel[] = [];
  #held: { scratch: Scratch; ends: number[] } | undefined;

  constructor(context: WriterContext, charset: Charset, chunkBytes: number) {
    this.#context = context;
    this.#charset = charset;
    this.#host = {
      out: new MarkupBuffer(chunkBytes * 2),
      tags: new CellTags(context.indent),
      escaper: new Escaper(charset, context.warnings),
      report: lossReporter(context.warnings, 'Excel 2003 XML'),
      styles: context.styles,
      formulas: new PlainFormulas(context.book, this.#sheets),
      chunkBytes,
      flush: () => this.#flush(),
      endSheet: (sheet) => this.#endSheet(sheet),
    };
  }

  async addSheet(sheet: SheetModel): Promise<SheetWriter> {
    const isFirst = this.#sheets.push(sheet) === 1;
    reportOptionLosses(sheet, this.#host.report);
    const { lateStyles, names } = this.#context.book;
    // A name may refer to a table that is still to come.
    if (isFirst && (lateStyles || names.length > 0 || !isVisible(sheet))) {
      this.#held = { scratch: this.#context.createScratch(), ends: [] };
    }
    if (!this.#held) {
      if (isFirst) this.#host.out.text(this.#bookStart(arrangeTabs(this.#sheets)));
      this.#host.out.text(this.#sheetStart(sheet));
    }
    return new XmlSheetWriter(sheet, this.#host);
  }

  async #endSheet(sheet: SheetModel): Promise<void> {
    const { out, formulas, report } = this.#host;
    reportSheetLosses(sheet, report);
    formulas.endSheet(sheet, report);
    if (!this.#held) out.text(this.#sheetEnd(sheet, this.#sheets.length === 1 || sheet.settings.selected === true));
    await this.#flush();
    this.#held?.ends.push(this.#held.scratch.size);
  }

  async finish(): Promise<void> {
    if (this.#sheets.length === 0) await (await this.addSheet(emptySheet('Sheet1'))).end();
    const tabs = arrangeTabs(this.#sheets);
    if (this.#held) await this.#writeHeld(this.#held.scratch, this.#held.ends, tabs);
    else this.#reportLatecomers(tabs);
    await this.#send(`${lineStart(this.#context.indent, 0)}</Workbook>\n`);
  }

  async discard(): Promise<void> {
    // Nothing runs between calls, and the scratch is the context's to close.
  }

  async #writeHeld(scratch: Scratch, ends: readonly number[], tabs: Tabs): Promise<void> {
    await this.#send(this.#bookStart(tabs));
    for (const [index, sheet] of this.#sheets.entries()) {
      await this.#send(this.#sheetStart(sheet));
      await copyScratch(scratch, ends[index - 1] ?? 0, ends[index], this.#context.sink, this.#host.out.bytes);
      await this.#send(this.#sheetEnd(sheet, tabs.selected.has(index)));
    }
    await scratch.close();
  }

  #reportLatecomers({ active, first }: Tabs): void {
    const { report } = this.#host;
    if (active > 0 || first > 0) report('active sheet', 'the choice of a later sheet to open on while it streams');
    const count = this.#context.book.names.length;
    if (count > 0) report('late name', 'a name that is defined once the first sheet is streaming', { count });
  }

  async #flush(): Promise<void> {
    const { out } = this.#host;
    if (out.length === 0) return;
    const chunk = this.#charset.encode(out.view());
    await (this.#held ? this.#held.scratch.append(chunk) : this.#context.sink.write(chunk));
    out.length = 0;
  }

  #send(xml: string): Promise<void> {
    return this.#context.sink.write(this.#charset.encode(Buffer.from(xml)));
  }

  #render(children: readonly Child[], depth: number, sheet?: string): string {
    return render(children, (text) => this.#host.escaper.escape(text, { sheet }), this.#context.indent, depth);
  }

  #namesElement(sheet?: SheetModel): Child {
    const defined = this.#context.book.names.filter((name) => name.sheet?.toLowerCase() === sheet?.name.toLowerCase());
    const elements = [...defined, ...(sheet ? printNames(sheet) : [])].map(({ name, formula }) => {
      const refersTo = toR1C1(this.#host.formulas.ofName(formula), { row: 0, column: 0 });
      return element('NamedRange', { 'ss:Name': name, 'ss:RefersTo': `=${refersTo}` });
    });
    return group('Names', elements);
  }

  #bookStart(tabs: Tabs): string {
    const { book, styles, encoding } = this.#context;
    if (book.properties.status !== undefined) this.#host.report('status', "a document's status");
    this.#host.tags.declaredStyles = styles.list.length;
    const head = [
      propertiesElement(book.properties),
      workbookElement(tabs),
      stylesElement(styles.list),
      this.#namesElement(),
    ];
    return xmlDeclaration(encoding) + BOOK_START + this.#render(head, 1);
  }

  #sheetStart(sheet: SheetModel): string {
    const { indent } = this.#context;
    const { name, settings } = sheet;
    const attributes = attributeText(
      { 'ss:Name': name, 'ss:Protected': Boolean(settings.protection), 'ss:RightToLeft': settings.rightToLeft },
      (text) => this.#host.escaper.escape(text, { sheet: name }),
    );
    return (
      `${lineStart(indent, 1)}<Worksheet${attributes}>${this.#render([this.#namesElement(sheet)], 2, name)}` +
      `${lineStart(indent, 2)}<Table ss:DefaultRowHeight="15">${this.#render(columnElements(sheet.columns), 3)}`
    );
  }

  #sheetEnd(sheet: SheetModel, selected: boolean): string {
    const { indent } = this.#context;
    const options = this.#render(sheetOptions(sheet, selected), 2, sheet.name);
    return `${lineStart(indent, 2)}</Table>${options}${lineStart(indent, 1)}</Worksheet>`;
  }
}

/** Writes Excel 2003 XML. `chunkBytes` is how much a sheet gathers before it is `full`. */
export async function createXmlWriter(context: WriterContext, chunkBytes = CHUNK_BYTES): Promise<BookWriter> {
  return new XmlBookWriter(context, await loadCharset(context.encoding), chunkBytes);
}
