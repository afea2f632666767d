import {
  aNumber,
  type Check,
  type Checks,
  deferred,
  invalidOption,
  isBytes,
  RowcastError,
  shape,
  toRowcastError,
} from '../../core/index.js';
import type { CellPosition } from '../references.js';
import { PLACEMENT_CHECKS, type Placement } from './placement.js';

/** By default an image has its own size. With only `width` or `height` it keeps its proportions. */
export interface ImageOptions extends Placement {
  /** Multiplies the size: 0.5 is half. */
  scale?: number;
}

export const checkImageOptions: Check = shape({
  ...PLACEMENT_CHECKS,
  scale: aNumber(0.001, 100),
} satisfies Checks<ImageOptions>);

export interface ImageModel extends CellPosition, Placement {
  bytes: Uint8Array;
  format: 'png' | 'jpeg';
  width: number;
  height: number;
}

/** What a whole file has at or near its end. */
const END_MARKS = { png: 'IEND', jpeg: '\xff\xd9' };

function measure(bytes: Buffer): Pick<ImageModel, 'format' | 'width' | 'height'> {
  const { PNG } = deferred.png();
  const { JPG } = deferred.jpeg();
  try {
    const format = PNG.validate(bytes) ? 'png' : JPG.validate(bytes) ? 'jpeg' : undefined;
    if (!format)
      throw new RowcastError('INVALID_VALUE', 'The image is neither PNG nor JPEG. Convert it to one of them.');
    if (bytes.lastIndexOf(END_MARKS[format], undefined, 'latin1') < 0) throw new Error('its end is missing');
    const { width, height } = (format === 'png' ? PNG : JPG).calculate(bytes);
    if (width > 0 && height > 0) return { format, width, height };
    throw new Error('it has no size');
  } catch (error) {
    throw toRowcastError(error, 'INVALID_VALUE', 'The image is damaged');
  }
}

/** Checks an image and its options, and works out its size. */
export function imageModel(bytes: Uint8Array, at: CellPosition, options: ImageOptions = {}): ImageModel {
  if (!isBytes(bytes)) invalidOption('An image', 'the bytes of a PNG or JPEG file', bytes);
  checkImageOptions(options, 'image');
  const { scale = 1, ...placement } = options;
  const own = measure(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const width = options.width ?? (own.width * (options.height ?? own.height)) / own.height;
  const height = options.height ?? (own.height * width) / own.width;
  const size = { width: width * scale, height: height * scale };
  return { ...placement, ...size, row: at.row, column: at.column, bytes, format: own.format };
}
