import { isDate, isRecord, RowcastError, type Warnings } from '../../../core/index.js';
import { type IsTable, notesInOrder, type SheetModel, type TableModel } from '../../../sheet/index.js';
import { targetOf } from '../decode/index.js';
import {
  type ChartCells,
  Drawings,
  EMPTY_DRAWING,
  gridOf,
  type OverlayStyles,
  PART_KINDS,
  type RowHeights,
  sheetTail,
  tableXml,
} from '../encode/index.js';
import { type PackageEdit, XmlNode } from './package/index.js';
import { NoteEdit } from './sheet/index.js';

type SheetTable = { sheet: string; table: TableModel };

function holdsDate(value: unknown): boolean {
  if (isDate(value) || (isRecord(value) && value.type === 'date')) return true;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsDate);
}

/** The encoders of rules count days from 1900. */
export function refuseDateRules({ name, conditionalFormats, validations }: SheetModel): void {
  if (!holdsDate([conditionalFormats, validations])) return;
  const message =
    "This workbook's dates start in 1904, so a rule cannot take a date. Use a rule with a formula such as DATE(2024,1,31).";
  throw new RowcastError('UNSUPPORTED', message, { sheet: name });
}

/** Adds the tables, notes, images and charts of new content to a package. */
export class Attachments {
  readonly tables: SheetTable[] = [];
  readonly drawings: Drawings;
  readonly notes: NoteEdit;
  readonly #parts: PackageEdit;
  readonly #styles: OverlayStyles;
  #lastTableId: number;

  constructor(parts: PackageEdit, styles: OverlayStyles, lastTableId: number, cells: ChartCells, warnings: Warnings) {
    this.drawings = new Drawings(parts.out, cells, parts.freeName);
    this.notes = new NoteEdit(parts, warnings);
    this.#parts = parts;
    this.#styles = styles;
    this.#lastTableId = lastTableId;
  }

  /**
   * Gives a worksheet's markup from its last row on, and what is left to do once no part is being written.
   * `known` are the other tables that rules may name.
   */
  async attach(
    part: string,
    sheet: SheetModel,
    heights: RowHeights,
    known: readonly SheetTable[],
    isTable: IsTable,
  ): Promise<{ tail: string; draw(): Promise<void> }> {
    const parts = this.#parts;
    const styles = this.#styles;
    const tableIds: string[] = [];
    for (const table of sheet.tables) {
      const name = parts.freeName('xl/tables/table');
      await parts.document(name, [...tableXml(table, ++this.#lastTableId, styles, isTable)].join(''));
      tableIds.push(await parts.register(part, PART_KINDS.table, name));
      this.tables.push({ sheet: sheet.name, table });
    }
    const draws = Boolean(sheet.images?.length || sheet.charts?.length);
    const own = targetOf(await parts.source.relationships(part), 'drawing');
    const drawing = draws ? (own ?? parts.freeName('xl/drawings/drawing')) : undefined;
    const drawingId = drawing && !own ? await parts.register(part, PART_KINDS.drawing, drawing) : undefined;
    const tables = [...known, ...sheet.tables.map((table) => ({ sheet: sheet.name, table }))];
    // The notes for one of the source's sheets are merged with its own, when its layers are applied.
    const notes = parts.source.find(part) ? [] : notesInOrder(sheet.notes);
    const boxes = notes.length > 0 ? await this.notes.start(part, notes, gridOf(sheet, heights)) : undefined;
    const tail = await parts.relate(part, (relationships) =>
      [...sheetTail(sheet, { styles, relationships, tables, tableIds, drawingId, legacyDrawingId: boxes?.id })].join(
        '',
      ),
    );
    const draw = async (): Promise<void> => {
      if (drawing) await this.#draw(drawing, sheet, heights);
      await boxes?.write();
    };
    return { tail, draw };
  }

  async #draw(part: string, sheet: SheetModel, heights: RowHeights): Promise<void> {
    const root = await this.#parts.document(part, EMPTY_DRAWING);
    const lastId = [...root.walk()].reduce(
      (most, node) => Math.max(most, (node.name === 'cNvPr' && Number(node.get('id'))) || 0),
      0,
    );
    const anchors = await this.#parts.relate(part, (relationships) =>
      this.drawings.anchors(sheet, heights, relationships, lastId + 1),
    );
    const prefixes = [...XmlNode.parse(EMPTY_DRAWING).attributes].filter(
      ([prefix, namespace]) => root.get(prefix) !== namespace,
    );
    for (const anchor of anchors) root.append(XmlNode.parse(anchor).set(Object.fromEntries(prefixes)));
  }
}
