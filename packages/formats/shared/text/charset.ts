import { describeValue, loadPackage, RowcastError } from '../../../core/index.js';

/** An encoding that a text format is written in. Writers fill their buffers with UTF-8 and `encode` them last. */
export interface Charset {
  readonly name: string;
  /** Whether it holds every character, and so has a byte-order mark. */
  readonly unicode: boolean;
  has(codePoint: number): boolean;
  /** `utf8` must end between characters. No byte-order mark is added. */
  encode(utf8: Buffer): Buffer;
}

export async function loadCharset(name: string): Promise<Charset> {
  if (/^utf-?8$/i.test(name)) return { name, unicode: true, has: () => true, encode: (utf8) => utf8 };
  const { default: iconv } = await loadPackage('iconv-lite', () => import('iconv-lite'));
  // iconv-lite also takes Buffer's names for writing bytes as text, which are no character sets.
  if (!iconv.encodingExists(name) || /^(?:hex|base-?64)$/i.test(name)) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${describeValue(name)} is not an encoding. Give one that iconv-lite knows, such as utf-8, utf-16le or windows-1252.`,
    );
  }
  const encode = (text: string): Buffer => iconv.encode(text, name, { addBOM: false });
  const survives = (text: string): boolean => iconv.decode(encode(`a${text}`), name) === `a${text}`;
  const unicode = /^(?:utf|ucs)/i.test(name);
  const known = new Map<number, boolean>();
  return {
    name,
    unicode,
    has(codePoint) {
      let has = unicode || known.get(codePoint);
      if (has === undefined) {
        // Code pages decode their unassigned bytes as U+FFFD, which would pass for a round trip.
        has = codePoint !== 0xfffd && survives(String.fromCodePoint(codePoint));
        known.set(codePoint, has);
      }
      return has;
    },
    encode: (utf8) => encode(utf8.toString()),
  };
}
