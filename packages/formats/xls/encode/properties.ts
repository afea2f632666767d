import type { DocumentProperties } from '../../../sheet/index.js';
import { concat, hex, u16, u32 } from './fields.js';

// The layout is that of [MS-OLEPS] 2.21, and the property ids those of its 2.25 and of [MS-OSHARED] 2.3.3.2.
const SUMMARY_ID = 'e0859ff2f94f6810ab9108002b27b3d9';
const DOCUMENT_SUMMARY_ID = '02d5cdd59c2e1b10939708002b2cf9ae';
const VT_I2 = 0x02;
const VT_LPSTR = 0x1e;
const VT_FILETIME = 0x40;
const UTF8_CODE_PAGE = 65_001;
const MS_FROM_1601_TO_1970 = 11_644_473_600_000n;

type Property = [id: number, value: string | Date | undefined];

function typedValue(value: string | Date): Buffer {
  if (typeof value === 'string') {
    const bytes = Buffer.from(`${value}\0`);
    return concat(u32(VT_LPSTR, bytes.length), bytes, Buffer.alloc(-bytes.length & 3));
  }
  const ticks = Buffer.alloc(8);
  ticks.writeBigInt64LE((BigInt(value.getTime()) + MS_FROM_1601_TO_1970) * 10_000n);
  return concat(u32(VT_FILETIME), ticks);
}

function propertySetStream(formatId: string, properties: readonly Property[]): Buffer {
  const values: [number, Buffer][] = [[1, u32(VT_I2, UTF8_CODE_PAGE)]];
  for (const [id, value] of properties) if (value !== undefined) values.push([id, typedValue(value)]);
  let size = 8 + values.length * 8;
  const offsets = values.map(([id, bytes]) => {
    size += bytes.length;
    return u32(id, size - bytes.length);
  });
  // ByteOrder, Version, SystemIdentifier, CLSID, NumPropertySets, FMTID0, Offset0
  const header = concat(u16(0xfffe, 0), u32(0x0002_0105), Buffer.alloc(16), u32(1), hex(formatId), u32(48));
  return concat(header, u32(size, values.length), ...offsets, ...values.map(([, bytes]) => bytes));
}

/** The two streams that hold a document's properties, by name. */
export function propertyStreams(properties: DocumentProperties): Record<string, Buffer> {
  return {
    '\u0005SummaryInformation': propertySetStream(SUMMARY_ID, [
      [0x02, properties.title],
      [0x03, properties.subject],
      [0x04, properties.author],
      [0x05, properties.keywords],
      [0x06, properties.comments],
      [0x0c, properties.created],
    ]),
    '\u0005DocumentSummaryInformation': propertySetStream(DOCUMENT_SUMMARY_ID, [
      [0x02, properties.category],
      [0x0e, properties.manager],
      [0x0f, properties.company],
      [0x1b, properties.status],
    ]),
  };
}
