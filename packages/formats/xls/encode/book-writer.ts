import { ByteBuffer, type Scratch } from '../../../core/index.js';
import {
  type BookWriter,
  emptySheet,
  type FormatLimits,
  type SheetModel,
  type SheetWriter,
  VISIBILITIES,
  type WriterContext,
} from '../../../sheet/index.js';
import {
  arrangeTabs,
  lossReporter,
  PlainFormulas,
  reportSheetLosses,
  sheetFilters,
  type Tabs,
} from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { checkStreamLength, type StreamPart, totalLength, writeCompoundFile } from './compound-file.js';
import { beginSubstream, record, shortString, u8, u16, u32 } from './fields.js';
import { drawingGroupRecords, type FilterDrawing } from './filter-buttons.js';
import { fitRange, XLS_COLUMNS, XLS_ROWS } from './limits.js';
import { LinkTable } from './link-table.js';
import { nameRecords } from './names.js';
import { propertyStreams } from './properties.js';
import { SharedStrings } from './shared-strings.js';
import { sheetHead, sheetTail, type WrittenSheet } from './sheet-records.js';
import { CHUNK_BYTES, type SheetHost, XlsSheetWriter } from './sheet-writer.js';
import { StyleTable } from './style-table.js';

const UTF16_CODE_PAGE = 1200;

function boundSheet({ name, settings }: SheetModel, offset: number): Buffer {
  return record(
    RECORD.BoundSheet8,
    u32(offset),
    u8(VISIBILITIES.indexOf(settings.visibility ?? 'visible'), 0),
    shortString(name),
  );
}

/** Strings, styles and the sheets' offsets come first in the file, so the cells wait in a scratch until the end. */
class XlsBookWriter implements BookWriter {
  readonly limits: FormatLimits = { rows: XLS_ROWS, columns: XLS_COLUMNS, sheetBytes: Infinity };
  readonly #context: WriterContext;
  readonly #cells: Scratch;
  readonly #texts: Scratch;
  readonly #host: SheetHost;
  readonly #models: SheetModel[] = [];
  /** With where each one's cells end in the scratch. */
  readonly #written: (WrittenSheet & { end: number })[] = [];
  readonly #drawings: FilterDrawing[] = [];

  constructor(context: WriterContext) {
    const report = lossReporter(context.warnings, 'XLS');
    this.#context = context;
    this.#cells = context.createScratch();
    this.#texts = context.createScratch();
    this.#host = {
      out: new ByteBuffer(CHUNK_BYTES * 2),
      strings: new SharedStrings(this.#texts),
      styles: new StyleTable(context.styles, report),
      links: new LinkTable(context.book),
      formulas: new PlainFormulas(context.book, this.#models),
      warnings: context.warnings,
      report,
      flush: () => this.#flush(),
      endSheet: (sheet) => this.#endSheet(sheet),
    };
  }

  async addSheet(sheet: SheetModel): Promise<SheetWriter> {
    this.#models.push(sheet);
    return new XlsSheetWriter(sheet, this.#host, this.#context.styles);
  }

  async #flush(): Promise<void> {
    const { out, strings } = this.#host;
    await this.#cells.append(out.view());
    out.length = 0;
    await strings.flush();
    checkStreamLength(this.#cells.size + this.#texts.size);
  }

  async #endSheet(sheet: WrittenSheet): Promise<void> {
    const { model } = sheet;
    reportSheetLosses(model, this.#host.report);
    if (model.notes?.length) this.#host.report('note', 'notes', { sheet: model.name, count: model.notes.length });
    this.#host.formulas.endSheet(model, this.#host.report);
    const [filter] = sheetFilters(model);
    const drawing = filter && { range: fitRange(model.name, filter), id: this.#drawings.length + 1 };
    if (drawing) this.#drawings.push(drawing);
    await this.#flush();
    this.#written.push({ ...sheet, drawing, end: this.#cells.size });
  }

  async finish(): Promise<void> {
    if (this.#models.length === 0) await (await this.addSheet(emptySheet('Sheet1'))).end();
    const { styles, strings, report, out } = this.#host;
    const tabs = arrangeTabs(this.#models);
    const sheets = this.#written.map((sheet, index): StreamPart[] => {
      const start = this.#written[index - 1]?.end ?? 0;
      return [
        sheetHead(sheet, styles, report),
        { scratch: this.#cells, start, length: sheet.end - start },
        sheetTail(sheet, tabs.selected.has(index), tabs.active === index, report),
      ];
    });
    const before = this.#globalsBeforeSheets(tabs);
    const after = [this.#globalsAfterSheets(), ...(await strings.end()), record(RECORD.EOF)];
    let offset = totalLength([before, ...this.#models.map((model) => boundSheet(model, 0)), ...after]);
    const list = this.#models.map((model, index) => {
      const entry = boundSheet(model, offset);
      offset += totalLength(sheets[index]);
      return entry;
    });
    const { book, sink } = this.#context;
    await writeCompoundFile(
      [before, ...list, ...after, ...sheets.flat()],
      propertyStreams(book.properties),
      sink,
      out.bytes,
    );
  }

  async discard(): Promise<void> {
    // Nothing runs between calls, and the scratches are the context's to close.
  }

  /** The order of this and the next is that of [MS-XLS] 2.1.7.20.3. */
  #globalsBeforeSheets({ active, first, selected }: Tabs): Buffer {
    return Buffer.concat([
      beginSubstream('globals'),
      record(RECORD.CodePage, u16(UTF16_CODE_PAGE)),
      // The window's place and size, scroll bars and tabs, itabCur, itabFirst, ctabSel, wTabRatio
      record(RECORD.Window1, u16(240, 15, 24_000, 14_000, 0x38, active, first, selected.size, 600)),
      record(RECORD.Date1904, u16(0)),
      record(RECORD.CalcPrecision, u16(1)),
      ...this.#host.styles.records(),
    ]);
  }

  #globalsAfterSheets(): Buffer {
    const { links, formulas, report } = this.#host;
    const names = nameRecords({ book: this.#context.book, sheets: this.#models, links, formulas, report });
    const references = links.records(
      this.#models.map(({ name }) => name),
      report,
    );
    return Buffer.concat([...references, ...names, ...drawingGroupRecords(this.#drawings)]);
  }
}

/** Writes XLS: BIFF8 in a compound file. No byte reaches the sink before `finish`. */
export async function createXlsWriter(context: WriterContext): Promise<BookWriter> {
  return new XlsBookWriter(context);
}
