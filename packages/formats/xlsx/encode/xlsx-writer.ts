import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import {
  type BookWriter,
  emptySheet,
  type FormatLimits,
  type IsTable,
  notesInOrder,
  type SheetModel,
  type SheetWriter,
  type TableModel,
  tableFinder,
  type WriterContext,
} from '../../../sheet/index.js';
import { RowWriter, SharedStrings } from './cells/index.js';
import { ChartCells, Drawings, gridOf, NoteShapes } from './drawing/index.js';
import { PART_KINDS, PackageWriter, Relationships } from './package/index.js';
import {
  commentsXml,
  corePropertiesXml,
  extendedPropertiesXml,
  metadataXml,
  type SheetEntry,
  tableXml,
  themeXml,
  workbookXml,
} from './parts/index.js';
import { sheetHead, sheetTail } from './sheet/index.js';
import { StyleSheet } from './styles/index.js';
import { type Archive, MAX_ZIP_BYTES, ZipArchive } from './zip/index.js';

/** The parts that a workbook has one of. */
const PARTS = {
  workbook: 'xl/workbook.xml',
  theme: 'xl/theme/theme1.xml',
  styles: 'xl/styles.xml',
  metadata: 'xl/metadata.xml',
  sharedStrings: 'xl/sharedStrings.xml',
  coreProperties: 'docProps/core.xml',
  extendedProperties: 'docProps/app.xml',
} as const;

export const XLSX_LIMITS: FormatLimits = { rows: MAX_ROWS, columns: MAX_COLUMNS, sheetBytes: MAX_ZIP_BYTES };

/** Streams each sheet into the archive as it comes, and ends with the parts that sum them up. */
export class XlsxWriter implements BookWriter {
  readonly limits = XLSX_LIMITS;
  readonly #context: WriterContext;
  readonly #parts: PackageWriter;
  readonly #chartCells: ChartCells;
  readonly #drawings: Drawings;
  readonly #noteShapes = new NoteShapes();
  readonly #strings = new SharedStrings();
  readonly #styles = new StyleSheet();
  readonly #relationships = new Relationships(PARTS.workbook);
  readonly #sheets: SheetEntry[] = [];
  readonly #tables: { sheet: string; table: TableModel }[] = [];
  readonly #isTable: IsTable;
  #hasFormulas = false;
  #hasSpills = false;

  constructor(context: WriterContext, archive: Archive) {
    this.#context = context;
    this.#isTable = tableFinder(context.book, () => this.#tables);
    this.#parts = new PackageWriter(archive, context.warnings, context.indent);
    this.#chartCells = new ChartCells(context);
    this.#drawings = new Drawings(this.#parts, this.#chartCells);
  }

  async addSheet(sheet: SheetModel): Promise<SheetWriter> {
    if (this.#sheets.length === 0) await this.#start();
    const part = `xl/worksheets/sheet${this.#sheets.length + 1}.xml`;
    // The default active sheet is not marked: a later one may yet ask to be, and edits would then go to both.
    const { active, selected = false } = sheet.settings;
    const first = active === true && !this.#sheets.some(({ settings }) => settings.active);
    this.#parts.start(part, PART_KINDS.worksheet);
    await this.#parts.write(sheetHead(sheet, { selected: selected || first }));
    const { styles, warnings, indent } = this.#context;
    const spillMark = (): number => {
      this.#hasSpills = true;
      return 1;
    };
    const options = {
      sheet,
      styles,
      warnings,
      indent,
      strings: this.#strings,
      spillMark,
      isTable: this.#isTable,
      takesRecords: true,
    };
    const rows: RowWriter = new RowWriter(options, this.#parts.sink, () => this.#endSheet(part, sheet, rows));
    return this.#chartCells.record(sheet, rows);
  }

  async finish(): Promise<void> {
    if (this.#sheets.length === 0) await (await this.addSheet(emptySheet('Sheet1'))).end();
    const { book, styles, indent } = this.#context;
    const parts = this.#parts;
    await this.#drawings.finish({ sheets: this.#sheets.map(({ name }) => name), tables: this.#tables });
    for (const kind of ['theme', 'styles', 'sharedStrings'] as const) {
      this.#relationships.add(PART_KINDS[kind].relationship, PARTS[kind]);
    }
    if (this.#hasSpills) {
      this.#relationships.add(PART_KINDS.metadata.relationship, PARTS.metadata);
      await parts.add(PARTS.metadata, PART_KINDS.metadata, metadataXml());
    }
    await parts.add(
      PARTS.workbook,
      PART_KINDS.workbook,
      workbookXml(this.#sheets, book.names, this.#hasFormulas, this.#isTable),
    );
    await parts.addRelationships(this.#relationships);
    await parts.add(PARTS.styles, PART_KINDS.styles, this.#styles.xml(styles.list));
    await parts.add(PARTS.sharedStrings, PART_KINDS.sharedStrings, this.#strings.xml(indent));
    await parts.add(PARTS.coreProperties, PART_KINDS.coreProperties, corePropertiesXml(book.properties));
    await parts.add(PARTS.extendedProperties, PART_KINDS.extendedProperties, extendedPropertiesXml(book.properties));
    await parts.finish();
  }

  discard(): Promise<void> {
    return this.#parts.archive.discard();
  }

  /** Tools that tell a file's type by its first entries need these ahead of the rows. */
  async #start(): Promise<void> {
    const root = new Relationships('');
    for (const kind of ['workbook', 'coreProperties', 'extendedProperties'] as const) {
      root.add(PART_KINDS[kind].relationship, PARTS[kind]);
    }
    await this.#parts.addRelationships(root);
    await this.#parts.add(PARTS.theme, PART_KINDS.theme, themeXml());
  }

  async #endSheet(part: string, sheet: SheetModel, rows: RowWriter): Promise<void> {
    const { name, settings, filter } = sheet;
    const parts = this.#parts;
    this.#sheets.push({
      name,
      settings,
      filter,
      relationship: this.#relationships.add(PART_KINDS.worksheet.relationship, part),
    });
    this.#hasFormulas ||= rows.hasFormulas;
    const relationships = new Relationships(part);
    const tables = sheet.tables.map((table) => {
      const id = this.#tables.push({ sheet: name, table });
      return { table, id, part: `xl/tables/table${id}.xml` };
    });
    const drawing = (sheet.images?.length || sheet.charts?.length) && `xl/drawings/drawing${this.#sheets.length}.xml`;
    const notes = notesInOrder(sheet.notes);
    const comments = `xl/comments${this.#sheets.length}.xml`;
    const boxes = notes.length > 0 && `xl/drawings/vmlDrawing${this.#sheets.length}.vml`;
    if (boxes) relationships.add(PART_KINDS.comments.relationship, comments);
    await parts.write(
      sheetTail(sheet, {
        styles: this.#styles,
        relationships,
        tables: [...this.#tables, ...(this.#context.book.tables ?? [])],
        tableIds: tables.map((table) => relationships.add(PART_KINDS.table.relationship, table.part)),
        drawingId: drawing ? relationships.add(PART_KINDS.drawing.relationship, drawing) : undefined,
        legacyDrawingId: boxes ? relationships.add(PART_KINDS.legacyDrawing.relationship, boxes) : undefined,
      }),
    );
    await parts.archive.endEntry();
    await parts.addRelationships(relationships);
    for (const { table, id, part } of tables)
      await parts.add(part, PART_KINDS.table, tableXml(table, id, this.#styles, this.#isTable));
    if (drawing) await this.#drawings.add(drawing, sheet, rows.heights);
    if (!boxes) return;
    await parts.add(comments, PART_KINDS.comments, commentsXml(notes));
    await parts.addLegacyDrawing(boxes, this.#noteShapes.xml(notes, gridOf(sheet, rows.heights)));
  }
}

export async function createXlsxWriter(context: WriterContext): Promise<BookWriter> {
  return new XlsxWriter(context, new ZipArchive(context.sink, context.compression));
}
