import { type ByteSink, describeValue, RowcastError, suggest } from '../../../core/index.js';
import {
  type BookWriter,
  type DefinedName,
  type IsTable,
  type SheetModel,
  type SheetWriter,
  sameName,
  type TableModel,
  tableFinder,
  type WriterContext,
} from '../../../sheet/index.js';
import type { XlsxBook } from '../decode/index.js';
import {
  builtInNames,
  ChartCells,
  PART_KINDS,
  PackageWriter,
  RowWriter,
  sheetHead,
  XLSX_LIMITS,
  ZipArchive as ZipWriter,
} from '../encode/index.js';
import { Attachments, refuseDateRules } from './attachments.js';
import {
  changeProperties,
  nameTaken,
  SpillMark,
  StringEdit,
  StyleEdit,
  setRelationship,
  settleMacros,
  type Tab,
  Tabs,
} from './book/index.js';
import { PackageEdit, XmlNode } from './package/index.js';
import type { Area } from './references/index.js';
import { EpochWriter, RowCursor, RowSpool } from './rows/index.js';
import { settleSheets } from './settle-sheets.js';
import {
  CellLayer,
  type CellPatch,
  type Layer,
  type Restyle,
  Restyler,
  type SourceTable,
  TableLayer,
  TableSlot,
} from './sheet/index.js';
import { isStrict, readTables, refuseSliced, refuseStrict } from './source-book.js';
import { keepSourceCells } from './source-chart-cells.js';

/** Makes a layer once its rows have been written. */
type LayerMaker = (given: Pick<Layer, 'model' | 'wanted' | 'rows'>) => Layer;

/**
 * Writes a copy of a workbook with changes. A new sheet streams straight into the file. Cells for a sheet that exists
 * are kept aside, and merged with its rows at the end, when all that bears on its formulas is known.
 */
export class XlsxEditor implements BookWriter {
  readonly limits = XLSX_LIMITS;
  readonly #book: XlsxBook;
  readonly #context: WriterContext;
  readonly #parts: PackageEdit;
  readonly #strings: StringEdit;
  readonly #spills: SpillMark;
  readonly #chartCells: ChartCells;
  /** The models whose rows replace a table's. */
  readonly #fills = new Set<SheetModel>();
  readonly #makers = new Map<SheetModel, LayerMaker>();
  readonly #layers = new Map<Tab, Layer[]>();
  readonly #dropped: string[] = [];
  readonly #names: DefinedName[] = [];
  readonly #isTable: IsTable;
  #tabs!: Tabs;
  #styles!: StyleEdit;
  #attachments!: Attachments;
  #tables: readonly SourceTable[] = [];
  #order: readonly string[] | undefined;
  #hasFormulas = false;

  /** Call `open` before all else. */
  constructor(book: XlsxBook, context: WriterContext) {
    const { sink, compression, warnings } = context;
    this.#book = book;
    this.#context = context;
    this.#isTable = tableFinder(context.book, () => this.allTables);
    this.#parts = new PackageEdit(book.parts, new PackageWriter(new ZipWriter(sink, compression), warnings, false));
    this.#chartCells = new ChartCells(context);
    this.#strings = new StringEdit(book.workbook, this.#parts);
    this.#spills = new SpillMark(book.workbook, this.#parts, warnings);
  }

  /** `macros` is whether the new file's name ends in `.xlsm`, and absent if it has none. */
  async open(macros: boolean | undefined): Promise<void> {
    const [book, parts, { warnings }] = [this.#book, this.#parts, this.#context];
    if (isStrict(book)) refuseStrict();
    const { tables, lastId } = await readTables(book);
    this.#tables = tables;
    this.#tabs = new Tabs(book.workbook, await parts.document(book.workbook.part));
    this.#styles = await StyleEdit.open(book, parts);
    this.#attachments = new Attachments(parts, this.#styles.overlays, lastId, this.#chartCells, warnings);
    await this.#spills.open();
    await settleMacros(parts, book.workbook, macros, warnings);
    await changeProperties(parts, this.#context.book.properties);
    if (parts.source.find('_xmlsignatures/origin.sigs')) {
      warnings.add('FEATURE_DROPPED', "The file's digital signature is no longer valid. Sign it again.", {
        topic: 'signature',
      });
    }
    // Tools that tell a file's type by its first entries need this ahead of the rows.
    await parts.settle('_rels/.rels');
  }

  /** Every tab, chart sheets included. */
  get sheetNames(): string[] {
    return this.#tabs.list.map(({ name }) => name);
  }

  /** The source's tables, but for those of sheets that have gone. */
  get tables(): SourceTable[] {
    return this.#tables.filter(({ sheet }) => !this.#dropped.includes(sheet));
  }

  /** The tables that the new file has so far, by the names that their sheets have there. */
  get allTables(): { sheet: string; table: TableModel }[] {
    const nameOf = (old: string): string => this.#tabs.list.find(({ original }) => original === old)?.name ?? old;
    return [...this.tables.map(({ sheet, table }) => ({ sheet: nameOf(sheet), table })), ...this.#attachments.tables];
  }

  /** Takes a sheet away. With `keepPlace`, the next sheet of its name gets its place and its own names. */
  async drop(name: string, keepPlace = false): Promise<void> {
    const tab = this.#worksheet(name);
    await refuseSliced(this.#book, tab.name, tab.part);
    await this.#parts.unrelate(this.#book.workbook.part, tab.node.relationship);
    this.#dropped.push(tab.name);
    if (keepPlace) this.#tabs.dropNames(tab, (defined) => defined.startsWith('_xlnm.'));
    else this.#tabs.remove(tab);
    Object.assign(tab, { original: undefined, part: undefined });
  }

  /** Renames sheets all at once, from their names in the source. */
  rename(names: ReadonlyMap<string, string>): void {
    for (const tab of this.#tabs.list) tab.name = names.get(tab.name) ?? tab.name;
  }

  /** The order of the worksheets in the end. */
  arrange(names: readonly string[]): void {
    this.#order = names;
  }

  /** Has the cells that are written for this model laid over those of the sheet of its name. */
  patch(model: SheetModel, patch: CellPatch): void {
    const tab = this.#worksheet(model.name);
    const tables = this.#tables.filter(({ sheet }) => sheet === tab.original).map(({ table }) => table);
    if (patch.dropsFilter) this.#tabs.dropNames(tab, (name) => name === '_xlnm._FilterDatabase');
    this.#makers.set(model, (given) => new CellLayer(given, patch, this.#restyler(patch.restyle), tables));
  }

  /** Finds a table whose rows are to be replaced. */
  async slot(name: string): Promise<TableSlot> {
    const found = this.tables.find(({ table }) => sameName(table.name, name));
    if (!found) {
      const hint =
        suggest(
          name,
          this.tables.map(({ table }) => table.name),
        ) || ' It has none.';
      throw new RowcastError('UNKNOWN_TABLE', `The workbook has no table ${describeValue(name)}.${hint}`);
    }
    const slot = new TableSlot(found, await this.#parts.document(found.part));
    await slot.readRows(this.#parts.source, this.#worksheet(found.sheet).part);
    return slot;
  }

  /** Has the rows that are written for this model take the place of a table's. `data` describes them, if they have columns. */
  fill(model: SheetModel, slot: TableSlot, data: TableModel | undefined, restyle: Restyle): void {
    const headers = data?.columns.map(({ name }) => name) ?? [];
    slot.take(headers, data ? data.range.bottom - data.range.top + 1 : 0, this.#context.warnings);
    for (const { range } of model.conditionalFormats ?? []) {
      range.left = slot.columnOf(headers[range.left - slot.data.left]);
      range.right = range.left;
    }
    model.numbersAsText = [{ ...slot.data, bottom: slot.bottom }];
    this.#fills.add(model);
    this.#makers.set(model, (given) => new TableLayer(given, slot, this.#restyler(restyle), this.#styles));
  }

  async addSheet(sheet: SheetModel): Promise<SheetWriter> {
    if (this.#book.workbook.date1904) refuseDateRules(sheet);
    const maker = this.#makers.get(sheet);
    const tab = this.#tabs.find(sheet.name) ?? this.#tabs.add(sheet.name);
    if (!maker && tab.part !== undefined) throw nameTaken(tab);
    this.#tabs.apply(tab, sheet.settings);
    return maker ? this.#startLayer(tab, sheet, maker) : this.#startSheet(tab, sheet);
  }

  async finish(): Promise<void> {
    const [book, parts, tabs] = [this.#book, this.#parts, this.#tabs];
    const { warnings, book: model } = this.#context;
    if (this.#order) tabs.arrange(this.#order);
    const edits = { book, parts, tabs, warnings, layers: this.#layers, dropped: this.#dropped };
    const { changed, staleFormulas } = await settleSheets({
      ...edits,
      notes: this.#attachments.notes,
      sourceTables: this.#tables,
      addedTables: this.#attachments.tables,
    });
    for (const name of [...this.#names, ...model.names]) tabs.define(name, this.#isTable);
    if (changed || this.#hasFormulas) {
      tabs.recalculateOnLoad();
      // Excel builds the chain again, and would refuse one that lists a cell without a formula.
      const chains = book.workbook.relationships.filter(({ kind }) => kind === 'calcChain');
      await parts.unrelate(book.workbook.part, ...chains.map(({ id }) => id));
    }
    tabs.finish();
    await this.#finishCharts(staleFormulas);
    await this.#spills.finish();
    await this.#strings.finish();
    await parts.finish();
  }

  discard(): Promise<void> {
    return this.#parts.out.archive.discard();
  }

  async #finishCharts(staleFormulas: readonly Area[]): Promise<void> {
    const { sheets, workbook } = this.#book;
    const tables = this.allTables;
    for (const tab of this.#tabs.list) {
      const source = sheets.find(({ name }) => name === tab.original);
      if (!source) continue;
      const own = tables.filter(({ sheet }) => sheet === tab.name).map(({ table }) => table);
      const kept = this.#chartCells.watch(tab.name, own);
      if (kept.isWatched) await keepSourceCells(kept, source, this.#layers.get(tab) ?? [], staleFormulas);
    }
    await this.#attachments.drawings.finish({ sheets: this.sheetNames, tables, date1904: workbook.date1904 });
  }

  #worksheet(name: string): Tab & { part: string } {
    const tab = this.#tabs.find(name);
    if (tab?.kind === 'worksheet' && tab.part !== undefined) return tab as Tab & { part: string };
    const message = `${describeValue(name)} is no worksheet of the file, but a chart sheet or the like. Choose another name.`;
    throw new RowcastError('UNSUPPORTED', message, { sheet: name });
  }

  #restyler(restyle: Restyle): Restyler {
    return new Restyler(this.#styles, this.#context.styles, restyle);
  }

  /** `onEnd` gets the worksheet's markup after its rows. */
  async #rowWriter(
    target: { sheet: SheetModel; part: string; sink: ByteSink; styleIndex?(id: number): number },
    onEnd: (tail: string) => Promise<void>,
  ): Promise<SheetWriter> {
    const { sheet, part, sink, styleIndex } = target;
    const { styles, warnings } = this.#context;
    const strings = { strings: this.#strings.added, firstString: await this.#strings.first() };
    // A formula in one of the file's tables needs that table's name.
    const known = this.allTables.filter((table) => table.sheet === sheet.name);
    const seen = { ...sheet, tables: [...known.map(({ table }) => table), ...sheet.tables] };
    const options = {
      sheet: seen,
      styles,
      warnings,
      indent: false,
      styleIndex,
      isTable: this.#isTable,
      spillMark: this.#spills.take,
      ...strings,
    };
    const rows: RowWriter = new (this.#book.workbook.date1904 ? EpochWriter : RowWriter)(options, sink, async () => {
      const { tail, draw } = await this.#attachments.attach(part, sheet, rows.heights, this.allTables, this.#isTable);
      this.#hasFormulas ||= rows.hasFormulas;
      this.#names.push(...builtInNames(sheet));
      await onEnd(tail);
      await draw();
    });
    const recorder = this.#chartCells.record(seen, rows);
    return this.#fills.has(sheet) ? rows : recorder;
  }

  async #startSheet(tab: Tab, sheet: SheetModel): Promise<SheetWriter> {
    const parts = this.#parts;
    const { out } = parts;
    const part = parts.freeName('xl/worksheets/sheet');
    setRelationship(
      this.#tabs.root,
      tab.node,
      await parts.register(this.#book.workbook.part, PART_KINDS.worksheet, part),
    );
    tab.part = part;
    const styleIndex = (id: number): number => this.#styles.derive(0, this.#context.styles.list[id]);
    const rows = await this.#rowWriter({ sheet, part, sink: out.sink, styleIndex }, async (tail) => {
      await out.write(tail);
      await out.archive.endEntry();
    });
    out.start(part);
    await out.write(
      sheetHead(sheet, { selected: sheet.settings.selected || tab === this.#tabs.activated, styleIndex }),
    );
    return rows;
  }

  #startLayer(tab: Tab, model: SheetModel, maker: LayerMaker): Promise<SheetWriter> {
    const spool = new RowSpool(this.#context.createScratch(), this.#parts.source.limits);
    return this.#rowWriter({ sheet: model, part: this.#worksheet(tab.name).part, sink: spool }, async (tail) => {
      const wanted = XmlNode.parse(
        [...sheetHead(model, { selected: model.settings.selected === true }), tail].join(''),
      );
      this.#layers.set(tab, [
        ...(this.#layers.get(tab) ?? []),
        maker({ model, wanted, rows: new RowCursor(spool.rows()) }),
      ]);
    });
  }
}
