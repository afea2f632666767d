import { describeValue, loadPackage, RowcastError, readOptionName } from '../../../core/index.js';

const MARKS: readonly (readonly [string, string])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that a byte-order mark gives away, or the zeros that UTF-16 has in every other byte of ASCII. */
export function unicodeEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const pairs = Math.min(head.length >> 1, 512);
  const zeros = [0, 0];
  for (let at = 0; at < pairs * 2; at++) if (head[at] === 0) zeros[at & 1]++;
  if (zeros[1] > pairs / 8 && zeros[0] <= zeros[1] / 8) return 'utf-16le';
  return zeros[0] > pairs / 8 && zeros[1] <= zeros[0] / 8 ? 'utf-16be' : undefined;
}

export function declaredEncoding(head: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1', 0, 256))?.[1];
  // A declaration that could be read one byte at a time is not in UTF-16, whatever it says. .NET writes those.
  return name && /^(?:utf|ucs|unicode)/i.test(name) ? 'utf-8' : name;
}

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Gives a maker of decoders, which drop a byte-order mark. */
export async function loadDecoder(encoding: string): Promise<() => Decoder> {
  const { default: iconv } = await loadPackage('iconv-lite', () => import('iconv-lite'));
  // Files that claim Latin-1 or ASCII hold Windows' curly quotes and euro signs, as browsers also assume.
  const name = /^(?:iso-?8859-1|latin-?1|(?:us-)?ascii)$/i.test(encoding) ? 'windows-1252' : encoding;
  if (iconv.encodingExists(name)) return () => iconv.getDecoder(name);
  throw new RowcastError(
    'UNSUPPORTED',
    `The file's encoding, ${describeValue(encoding)}, is unknown. Give the right one as ${readOptionName('the encoding option')}.`,
  );
}

/** Turns text into UTF-8 without a byte-order mark. `choose` sees the first chunk. */
export async function* toUtf8(
  chunks: AsyncIterable<Buffer>,
  choose = (head: Buffer): string | undefined => unicodeEncoding(head) ?? declaredEncoding(head),
): AsyncGenerator<Buffer> {
  let decoder: Decoder | undefined;
  let first = true;
  for await (let chunk of chunks) {
    if (first) {
      first = false;
      const encoding = choose(chunk);
      if (encoding && !/^utf-?8$/i.test(encoding)) decoder = (await loadDecoder(encoding))();
      else if (chunk.toString('hex', 0, 3) === 'efbbbf') chunk = chunk.subarray(3);
    }
    yield decoder ? Buffer.from(decoder.write(chunk)) : chunk;
  }
  const rest = decoder?.end();
  if (rest) yield Buffer.from(rest);
}
