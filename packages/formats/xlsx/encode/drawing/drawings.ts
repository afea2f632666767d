import { createHash } from 'node:crypto';
import type { CellRange, ChartModel, ImageModel, SheetModel } from '../../../../sheet/index.js';
import { NAMESPACES, startTag } from '../markup.js';
import { IMAGE_RELATIONSHIP, PART_KINDS, type PackageWriter, Relationships } from '../package/index.js';
import type { RowHeights } from '../row-heights.js';
import { anchorXml, gridOf } from './anchor.js';
import { chartXml } from './chart.js';
import { type Cells, readCells } from './chart-caches.js';
import type { ChartCells } from './chart-cells.js';
import { type ChartData, resolveSeries } from './chart-data.js';
import { chartFrameXml, pictureXml } from './shapes.js';

const CHART_WIDTH = 480;
const CHART_HEIGHT = 288;

const { sheetDrawing, drawing, relationships: r } = NAMESPACES;
const START = startTag('xdr:wsDr', { 'xmlns:xdr': sheetDrawing, 'xmlns:a': drawing, 'xmlns:r': r });
const END = '</xdr:wsDr>';
export const EMPTY_DRAWING = START + END;

/** Writes a workbook's drawings with their images and charts. */
export class Drawings {
  readonly #parts: PackageWriter;
  readonly #cells: ChartCells;
  /** Each image's part by its digest, so that a logo on every sheet is stored once. */
  readonly #images = new Map<string, string>();
  readonly #charts: { part: string; sheet: string; chart: ChartModel }[] = [];

  readonly #freeName: ((stem: string, extension: string) => string) | undefined;

  /** `freeName` is for a file that has parts already. */
  constructor(parts: PackageWriter, cells: ChartCells, freeName?: (stem: string, extension: string) => string) {
    this.#parts = parts;
    this.#cells = cells;
    this.#freeName = freeName;
  }

  /** Writes the drawing of a sheet whose own part has ended. */
  async add(part: string, sheet: SheetModel, heights: RowHeights): Promise<void> {
    const relationships = new Relationships(part);
    const anchors = await this.anchors(sheet, heights, relationships, 1);
    await this.#parts.add(part, PART_KINDS.drawing, [START, ...anchors, END]);
    await this.#parts.addRelationships(relationships);
  }

  /** Writes a sheet's images, and gives the elements that place them and its charts. Their ids count from `firstId`. */
  async anchors(
    sheet: SheetModel,
    heights: RowHeights,
    relationships: Relationships,
    firstId: number,
  ): Promise<string[]> {
    const { name, images = [], charts = [] } = sheet;
    const grid = gridOf(sheet, heights);
    const anchors: string[] = [];
    for (const image of images) {
      const id = relationships.add(IMAGE_RELATIONSHIP, await this.#imagePart(image));
      anchors.push(anchorXml(image, grid, pictureXml(image, firstId + anchors.length, id)));
    }
    for (const chart of charts) {
      const chartPart = this.#freeName?.('xl/charts/chart', 'xml') ?? `xl/charts/chart${this.#charts.length + 1}.xml`;
      this.#charts.push({ part: chartPart, sheet: name, chart });
      this.#cells.want(chart, name);
      const box = { ...chart, width: chart.width ?? CHART_WIDTH, height: chart.height ?? CHART_HEIGHT };
      const id = relationships.add(PART_KINDS.chart.relationship, chartPart);
      anchors.push(anchorXml(box, grid, chartFrameXml(box, firstId + anchors.length, id)));
    }
    return anchors;
  }

  /** Charts come last, since they may show the tables of later sheets. */
  async finish(data: ChartData): Promise<void> {
    const read = (sheet: string, range: CellRange): Cells =>
      readCells(sheet, range, this.#cells.of(sheet), data.date1904);
    for (const { part, sheet, chart } of this.#charts) {
      await this.#parts.add(part, PART_KINDS.chart, chartXml(chart, resolveSeries(chart, sheet, data, read)));
    }
  }

  async #imagePart({ bytes, format }: ImageModel): Promise<string> {
    const digest = createHash('sha256').update(bytes).digest('hex');
    const known = this.#images.get(digest);
    if (known) return known;
    const part = this.#freeName?.('xl/media/image', format) ?? `xl/media/image${this.#images.size + 1}.${format}`;
    this.#images.set(digest, part);
    await this.#parts.addImage(part, format, bytes);
    return part;
  }
}
