import { describeValue, RowcastError } from '../../../core/index.js';
import {
  type BookWriter,
  type CellPosition,
  type IsTable,
  type SheetModel,
  type SheetWriter,
  type TableModel,
  tableFinder,
  type WriterContext,
} from '../../../sheet/index.js';
import type { XlsxBook } from '../decode/index.js';
import { ChartCells, PackageWriter, XLSX_LIMITS, ZipArchive as ZipWriter } from '../encode/index.js';
import { Attachments, refuseDateRules } from './attachments.js';
import {
  changeProperties,
  nameTaken,
  SpillMark,
  StringEdit,
  StyleEdit,
  settleMacros,
  type Tab,
  Tabs,
} from './book/index.js';
import { Moves } from './moves/index.js';
import { PackageEdit } from './package/index.js';
import { type Area, type Replacement, replacementOf } from './references/index.js';
import { type DroppedSheet, dropPreview, LostCells } from './removal/index.js';
import { settleSheets } from './settle-sheets.js';
import {
  CellLayer,
  type CellPatch,
  Heritage,
  type Layer,
  patchReplaces,
  type Restyle,
  Restyler,
  type Written,
} from './sheet/index.js';
import { SheetWriters } from './sheet-writers.js';
import { isStrict, refuseStrict } from './source-book.js';
import { keepSourceCells } from './source-chart-cells.js';
import { SourceTables } from './source-tables.js';
import { type SourceTable, TableLayer, type TableSlot } from './table/index.js';

/** Makes a layer once its rows have been written. */
type LayerMaker = (given: Written) => Layer;

/**
 * Writes a copy of a workbook with changes. A new sheet streams straight into the file. Cells for a sheet that exists
 * are kept aside, and merged with its rows at the end, when all that bears on its formulas is known.
 */
export class XlsxEditor implements BookWriter {
  readonly limits = XLSX_LIMITS;
  readonly source: SourceTables;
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
  readonly #moves = new Moves();
  readonly #lost = new LostCells(this.#moves);
  readonly #dropped: DroppedSheet[] = [];
  readonly #heritages = new Map<Tab, Heritage>();
  readonly #replacements: Replacement[] = [];
  readonly #isTable: IsTable;
  #tabs!: Tabs;
  #styles!: StyleEdit;
  #attachments!: Attachments;
  #writers!: SheetWriters;
  #order: readonly string[] | undefined;
  #started = false;

  /** Call `open` before all else. */
  constructor(book: XlsxBook, context: WriterContext) {
    const { sink, compression, warnings } = context;
    this.#book = book;
    this.#context = context;
    this.#isTable = tableFinder(context.book, () => this.allTables);
    this.#parts = new PackageEdit(book.parts, new PackageWriter(new ZipWriter(sink, compression), warnings, false));
    this.#chartCells = new ChartCells(context);
    this.source = new SourceTables(book, this.#parts, this.#moves);
    this.#strings = new StringEdit(book.workbook, this.#parts, (count) =>
      this.#lost.usedStrings(book.parts, this.#tabs, count),
    );
    this.#spills = new SpillMark(book.workbook, this.#parts, warnings);
  }

  /** `macros` is whether the new file's name ends in `.xlsm`, and absent if it has none. */
  async open(macros: boolean | undefined): Promise<void> {
    const [book, parts, { warnings }] = [this.#book, this.#parts, this.#context];
    if (isStrict(book)) refuseStrict();
    await this.source.open();
    this.#tabs = new Tabs(book.workbook, await parts.document(book.workbook.part));
    this.#styles = await StyleEdit.open(book, parts);
    this.#attachments = new Attachments(parts, this.#styles.overlays, this.source.lastId, this.#chartCells, warnings);
    this.#writers = new SheetWriters({
      workbook: book.workbook,
      context: this.#context,
      parts,
      tabs: this.#tabs,
      strings: this.#strings,
      styles: this.#styles,
      spills: this.#spills,
      attachments: this.#attachments,
      isTable: this.#isTable,
      tables: () => this.allTables,
    });
    await this.#spills.open();
    await settleMacros(parts, book.workbook, macros, warnings);
    await changeProperties(parts, this.#context.book.properties);
    if (parts.source.find('_xmlsignatures/origin.sigs')) {
      warnings.add('FEATURE_DROPPED', "The file's digital signature is no longer valid. Sign it again.", {
        topic: 'signature',
      });
    }
  }

  /** Every tab, chart sheets included. */
  get sheetNames(): string[] {
    return this.#tabs.list.map(({ name }) => name);
  }

  /** The source's tables, but for those of sheets that have gone. */
  get tables(): SourceTable[] {
    return this.source.all.filter(({ sheet }) => !this.#dropped.some(({ name }) => name === sheet));
  }

  /** The tables that the new file has so far, by the names that their sheets have there. */
  get allTables(): { sheet: string; table: TableModel }[] {
    const nameOf = (old: string): string => this.#tabs.list.find(({ original }) => original === old)?.name ?? old;
    const own = this.tables.map(({ sheet, table }) => ({
      sheet: nameOf(sheet),
      table: this.#moves.on(sheet).tableOf(table),
    }));
    return [...own, ...this.#attachments.tables];
  }

  /** Takes a sheet away. With `keepPlace`, the next sheet of its name gets its place, its own names and its `Heritage`. */
  async drop(name: string, keepPlace = false): Promise<void> {
    const tab = this.#worksheet(name);
    await this.#parts.unrelate(this.#book.workbook.part, tab.node.relationship);
    this.#dropped.push({ name: tab.name, id: tab.node.get('sheetId'), part: tab.part });
    this.#lost.add(tab.name, () => true);
    if (keepPlace) this.#heritages.set(tab, await Heritage.read(this.#book.parts, tab.part));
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
    const { original = '' } = tab;
    const tables = this.source.on(original);
    if (patch.blocks.length > 0 || patch.cells?.ranges.length)
      this.#lost.add(original, (row, column) => patchReplaces(patch, row, column));
    if (patch.dropsFilter) this.#tabs.dropNames(tab, (name) => name === '_xlnm._FilterDatabase');
    this.#makers.set(model, (given) => new CellLayer(given, patch, this.#restyler(patch.restyle), tables));
  }

  /** Where one of the source's cells is, now that tables have made room. */
  placeOf(sheet: string, { row, column }: CellPosition): CellPosition {
    return { row: this.#moves.on(sheet).rowOf(row, column) ?? row, column };
  }

  /**
   * Has the rows that are written for this model go into a table, once that has taken their headers. With `inPlace`, the
   * table takes in the cells below it instead of pushing them down.
   */
  async fill(model: SheetModel, slot: TableSlot, restyle: Restyle, inPlace = false): Promise<void> {
    await this.source.makeRoom(slot, inPlace);
    this.#fills.add(model);
    if (!slot.appends) this.#lost.add(slot.source.sheet, (row, column) => slot.replaces(row, column));
    this.#makers.set(model, (given) => new TableLayer(given, slot, this.#restyler(restyle), this.#styles));
  }

  /** Has references into a sheet that was replaced follow its old data to these new tables. */
  async succeed(sheet: string, tables: readonly TableModel[]): Promise<void> {
    for (const { table } of await this.source.dataOn(sheet))
      this.#replacements.push(...replacementOf(sheet, table, tables));
  }

  async addSheet(sheet: SheetModel): Promise<SheetWriter> {
    if (this.#book.workbook.date1904) refuseDateRules(sheet);
    const maker = this.#makers.get(sheet);
    if (!maker) await this.#start();
    const tab = this.#tabs.find(sheet.name) ?? this.#tabs.add(sheet.name);
    if (!maker && tab.part !== undefined) throw nameTaken(tab);
    this.#tabs.apply(tab, sheet.settings);
    const rows = await (maker
      ? this.#writers.startLayer(this.#worksheet(tab.name).part, sheet, (written) => {
          this.#layers.set(tab, [...(this.#layers.get(tab) ?? []), maker(written)]);
        })
      : this.#writers.startSheet(tab, sheet, this.#heritages.get(tab)));
    const recorder = this.#chartCells.record(this.#writers.withTables(sheet), rows);
    return this.#fills.has(sheet) ? rows : recorder;
  }

  async finish(): Promise<void> {
    const [book, parts, tabs] = [this.#book, this.#parts, this.#tabs];
    const { warnings, book: model } = this.#context;
    await this.#start();
    if (this.#order) tabs.arrange(this.#order);
    const edits = { book, parts, tabs, warnings, layers: this.#layers, dropped: this.#dropped };
    const { changed, staleFormulas, pivots } = await settleSheets({
      ...edits,
      notes: this.#attachments.notes,
      moves: this.#moves,
      lost: this.#lost,
      replacements: this.#replacements,
      sourceTables: this.source.all,
      addedTables: this.#attachments.tables,
    });
    for (const name of [...this.#writers.names, ...model.names]) tabs.define(name, this.#isTable);
    if (changed || this.#writers.hasFormulas) {
      tabs.recalculateOnLoad();
      // Excel builds the chain again, and would refuse one that lists a cell without a formula.
      const chains = book.workbook.relationships.filter(({ kind }) => kind === 'calcChain');
      await parts.unrelate(book.workbook.part, ...chains.map(({ id }) => id));
    }
    tabs.finish();
    await this.#finishCharts(staleFormulas);
    await this.#spills.finish();
    const { texts } = pivots;
    const kept = texts.length > 0 ? await this.#strings.keptAmong(texts, (await book.strings()).texts) : undefined;
    pivots.finish((text) => kept?.has(text.toLowerCase()) === true);
    await this.#strings.finish();
    await parts.finish();
  }

  discard(): Promise<void> {
    return this.#parts.out.archive.discard();
  }

  /** Tools that tell a file's type by its first entries need the package's relationships ahead of the rows. */
  async #start(): Promise<void> {
    if (this.#started) return;
    this.#started = true;
    if (this.#lost.any) await dropPreview(this.#parts);
    await this.#parts.settle('_rels/.rels');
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
    const message = `${describeValue(name)} is not a worksheet, but a chart sheet or the like. Choose another name.`;
    throw new RowcastError('UNSUPPORTED', message, { sheet: name });
  }

  #restyler(restyle: Restyle): Restyler {
    return new Restyler(this.#styles, this.#context.styles, restyle);
  }
}
