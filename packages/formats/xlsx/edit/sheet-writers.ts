import type { ByteSink } from '../../../core/index.js';
import type { DefinedName, IsTable, SheetModel, TableModel, WriterContext } from '../../../sheet/index.js';
import type { WorkbookPart } from '../decode/index.js';
import { builtInNames, PART_KINDS, RowWriter, sheetHead } from '../encode/index.js';
import type { Attachments } from './attachments.js';
import { type SpillMark, type StringEdit, type StyleEdit, setRelationship, type Tab, type Tabs } from './book/index.js';
import { type PackageEdit, XmlNode } from './package/index.js';
import { EpochWriter, RowCursor, RowSpool } from './rows/index.js';
import type { Heritage, Written } from './sheet/index.js';

/** The workbook that new rows go into. */
interface Target {
  workbook: WorkbookPart;
  context: WriterContext;
  parts: PackageEdit;
  tabs: Tabs;
  strings: StringEdit;
  styles: StyleEdit;
  spills: SpillMark;
  attachments: Attachments;
  isTable: IsTable;
  tables(): { sheet: string; table: TableModel }[];
}

/** Starts the writers of new rows. */
export class SheetWriters {
  /** The names that the new sheets need, such as their print areas. */
  readonly names: DefinedName[] = [];
  hasFormulas = false;
  readonly #target: Target;

  constructor(target: Target) {
    this.#target = target;
  }

  /** A model with the tables that its sheet has already, since a formula in one needs that table's name. */
  withTables(sheet: SheetModel): SheetModel {
    const known = this.#target.tables().filter((table) => table.sheet === sheet.name);
    return { ...sheet, tables: [...known.map(({ table }) => table), ...sheet.tables] };
  }

  /** A new sheet streams straight into the file. */
  async startSheet(tab: Tab, sheet: SheetModel, heritage: Heritage | undefined): Promise<RowWriter> {
    const { parts, tabs, workbook, styles, context } = this.#target;
    const { out } = parts;
    const part = parts.freeName('xl/worksheets/sheet');
    setRelationship(tabs.root, tab.node, await parts.register(workbook.part, PART_KINDS.worksheet, part));
    tab.part = part;
    const styleIndex = (id: number): number => styles.derive(0, context.styles.list[id]);
    const rows = await this.#rowWriter({ sheet, part, sink: out.sink, styleIndex }, async (tail) => {
      await out.write(heritage && sheet.settings.protection === undefined ? heritage.tail(tail) : tail);
      await out.archive.endEntry();
    });
    out.start(part);
    const selected = sheet.settings.selected || tab === tabs.activated;
    const head = [...sheetHead(sheet, { selected, styleIndex })].join('');
    await out.write(heritage?.head(head) ?? head);
    return rows;
  }

  /** Rows for a sheet that exists are kept aside. `onEnd` gets them. */
  startLayer(part: string, model: SheetModel, onEnd: (written: Written) => void): Promise<RowWriter> {
    const { context, parts } = this.#target;
    const spool = new RowSpool(context.createScratch(), parts.source.limits);
    return this.#rowWriter({ sheet: model, part, sink: spool }, async (tail) => {
      const head = sheetHead(model, { selected: model.settings.selected === true });
      onEnd({ model, wanted: XmlNode.parse([...head, tail].join('')), rows: new RowCursor(spool.rows()) });
    });
  }

  /** `onEnd` gets the worksheet's markup after its rows. */
  async #rowWriter(
    place: { sheet: SheetModel; part: string; sink: ByteSink; styleIndex?(id: number): number },
    onEnd: (tail: string) => Promise<void>,
  ): Promise<RowWriter> {
    const { sheet, part, sink, styleIndex } = place;
    const { workbook, context, strings, spills, attachments, isTable, tables } = this.#target;
    const options = {
      sheet: this.withTables(sheet),
      styles: context.styles,
      warnings: context.warnings,
      indent: false,
      styleIndex,
      isTable,
      spillMark: spills.take,
      strings: await strings.open(),
    };
    const rows: RowWriter = new (workbook.date1904 ? EpochWriter : RowWriter)(options, sink, async () => {
      const { tail, draw } = await attachments.attach(part, sheet, rows.heights, tables(), isTable);
      this.hasFormulas ||= rows.hasFormulas;
      this.names.push(...builtInNames(sheet));
      await onEnd(tail);
      await draw();
    });
    return rows;
  }
}
