import type { CellRange } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { concat, hex, record, u16, u32 } from './fields.js';

// Excel draws a filter's buttons only where the file has a drop-down shape for each. The records are those of [MS-ODRAW].
const CONTAINER = 0xf;
const SHAPES_PER_CLUSTER = 1024;
const HOST_CONTROL = 201;

/** A sheet's filter, and the number of its drawing, from one. */
export interface FilterDrawing {
  range: CellRange;
  id: number;
}

function header(type: number, version: number, instance: number, length: number): Buffer {
  return concat(u16(version | (instance << 4), type), u32(length));
}

function art(type: number, version: number, instance: number, ...fields: Buffer[]): Buffer {
  const data = concat(...fields);
  return concat(header(type, version, instance, data.length), data);
}

/** OfficeArtFOPT. */
function options(...properties: [id: number, value: number][]): Buffer {
  return art(0xf00b, 3, properties.length, ...properties.map(([id, value]) => concat(u16(id), u32(value))));
}

export function buttonCount({ range }: FilterDrawing): number {
  return range.right - range.left + 1;
}

function buttonShape(shapeId: number, row: number, column: number): Buffer {
  return art(
    0xf004,
    CONTAINER,
    0,
    // OfficeArtFSP: fHaveAnchor and fHaveSpt
    art(0xf00a, 2, HOST_CONTROL, u32(shapeId, 0x0a00)),
    // The flags of protection, text, fill, line and group.
    options(
      [0x007f, 0x0104_0104],
      [0x00bf, 0x0008_0008],
      [0x01bf, 0x0001_0000],
      [0x01ff, 0x0008_0000],
      [0x03bf, 0x000a_0000],
    ),
    // OfficeArtClientAnchorSheet, then OfficeArtClientData
    art(0xf010, 0, 0, u16(1, column, 0, row, 0, column + 1, 0, row + 1, 0)),
    art(0xf011, 0, 0),
  );
}

/** [MS-XLS] 2.4.181: FtCmo, FtSbs and FtLbsData of a filter's drop-down. */
function buttonObject(id: number): Buffer {
  return record(
    RECORD.Obj,
    concat(u16(0x15, 0x12, 0x14, id, 0x2101), Buffer.alloc(12)),
    concat(u16(0x0c, 0x14), u32(0), u16(0, 0, 100, 1, 10, 0, 16, 1)),
    u16(0x13, 0x1fee, 0, 0, 1, 0x0301, 0, 2, 8, 0x57, 0, 0),
  );
}

/** A sheet's MsoDrawing and Obj records. The first also opens the containers that all shapes are in. */
export function filterButtonRecords(drawing: FilterDrawing): Buffer[] {
  const { range, id } = drawing;
  const count = buttonCount(drawing);
  const firstId = id * SHAPES_PER_CLUSTER;
  const shapes = Array.from({ length: count }, (_, index) =>
    buttonShape(firstId + 1 + index, range.top, range.left + index),
  );
  const patriarch = art(
    0xf004,
    CONTAINER,
    0,
    art(0xf009, 1, 0, Buffer.alloc(16)),
    art(0xf00a, 2, 0, u32(firstId, 0x05)),
  );
  const groupLength = patriarch.length + shapes[0].length * count;
  const counts = art(0xf008, 0, id, u32(count + 1, firstId + count));
  const opening = concat(
    header(0xf002, CONTAINER, 0, counts.length + 8 + groupLength),
    counts,
    header(0xf003, CONTAINER, 0, groupLength),
    patriarch,
  );
  return shapes.flatMap((shape, index) => [
    record(RECORD.MsoDrawing, index === 0 ? concat(opening, shape) : shape),
    buttonObject(index + 1),
  ]);
}

/** The workbook's list of drawings, if it has any. */
export function drawingGroupRecords(drawings: readonly FilterDrawing[]): Buffer[] {
  const last = drawings.at(-1);
  if (!last) return [];
  const shapes = drawings.reduce((sum, drawing) => sum + buttonCount(drawing) + 1, 0);
  // spidMax, cidcl, cspSaved, cdgSaved, and a cluster of shape ids for each drawing
  const counts = u32(
    last.id * SHAPES_PER_CLUSTER + buttonCount(last) + 1,
    drawings.length + 1,
    shapes,
    drawings.length,
  );
  const group = art(
    0xf000,
    CONTAINER,
    0,
    art(0xf006, 0, 0, counts, ...drawings.map((drawing) => u32(drawing.id, buttonCount(drawing) + 1))),
    options([0x00bf, 0x0008_0008], [0x0181, 0x0800_0009], [0x01c0, 0x0800_0040]),
    art(0xf11e, 0, 4, hex('0d0000080c00000817000008f7000010')),
  );
  return [record(RECORD.MsoDrawingGroup, group)];
}
