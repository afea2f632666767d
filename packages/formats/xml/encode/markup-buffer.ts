import { ByteBuffer } from '../../../core/index.js';

/** ASCII markup, ready to be copied eight bytes at a time. Eight such bytes are never a NaN, so no bit changes on the way. */
export interface Markup {
  readonly words: Float64Array;
  readonly length: number;
}

export function toMarkup(text: string): Markup {
  const bytes = Buffer.alloc(Math.ceil(text.length / 8) * 8);
  bytes.write(text, 'latin1');
  const words = Float64Array.from({ length: bytes.length / 8 }, (_, index) => bytes.readDoubleLE(index * 8));
  return { words, length: text.length };
}

/** Four fifths of a sheet are the same few tags, so copying them is most of the writer's work. */
export class MarkupBuffer extends ByteBuffer {
  #viewed: Buffer = this.bytes;
  #words = new DataView(this.bytes.buffer, this.bytes.byteOffset);

  markup({ words, length }: Markup): void {
    const bytes = this.reserve(length + 8);
    if (bytes !== this.#viewed) {
      this.#viewed = bytes;
      this.#words = new DataView(bytes.buffer, bytes.byteOffset);
    }
    const view = this.#words;
    const at = this.length;
    for (let i = 0; i < words.length; i++) view.setFloat64(at + i * 8, words[i], true);
    this.length = at + length;
  }
}
