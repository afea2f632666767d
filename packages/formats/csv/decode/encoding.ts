import { isAscii, isUtf8 } from 'node:buffer';
import { RowcastError, readOptionName } from '../../../core/index.js';
import { type ByteSource, chunksOf, type DecodeContext } from '../../../sheet/index.js';
import { loadDecoder, unicodeEncoding } from '../../shared/index.js';
import { guessCodePage } from './code-page.js';

const SEARCH_BYTES = 64 * 1024;
const SAMPLE_BYTES = 8 * 1024;

interface LegacyText {
  /** Lines that are not UTF-8. */
  lines: Buffer[];
  /** Whether the file has more valid characters outside ASCII than invalid ones, which no code page has by chance. */
  mostlyUtf8: boolean;
}

async function findLegacyText(source: ByteSource): Promise<LegacyText | undefined> {
  const lines: Buffer[] = [];
  let size = 0;
  let balance = 0;
  let rest: Buffer = Buffer.alloc(0);
  const take = (bytes: Buffer): void => {
    if (isAscii(bytes)) return;
    if (isUtf8(bytes)) {
      balance += bytes.length - bytes.toString().length;
      return;
    }
    for (const [character] of bytes.toString().matchAll(/\P{ASCII}/gu)) balance += character === '\ufffd' ? -1 : 1;
    for (const text of bytes.toString('latin1').split(/[\r\n]/)) {
      const line = Buffer.from(`${text}\n`, 'latin1');
      if (isUtf8(line)) continue;
      lines.push(line);
      size += line.length;
    }
  };
  for await (const chunk of chunksOf(source)) {
    const bytes = Buffer.concat([rest, chunk]);
    // The last line may go on in the next chunk. If that is all there is, its last character may.
    let end = bytes.lastIndexOf(10) > 0 ? bytes.lastIndexOf(10) : bytes.length - 1;
    while (end > 0 && end > bytes.length - 4 && (bytes[end] & 0xc0) === 0x80) end--;
    take(bytes.subarray(0, end));
    rest = bytes.subarray(end);
    if (size >= SEARCH_BYTES) break;
  }
  if (size < SEARCH_BYTES) take(rest);
  return size === 0 ? undefined : { lines, mostlyUtf8: balance > 0 };
}

/** Without most of the ASCII, of which a long line may have any amount. */
function sampleOf(lines: readonly Buffer[]): Buffer {
  const text = Buffer.concat(lines).toString('latin1');
  return Buffer.from(text.replace(/(?<=[\0-\x7f]{2})[\0-\x7f]+(?=[\0-\x7f])/g, '').slice(0, SAMPLE_BYTES), 'latin1');
}

function excerpt(line: string, at: number): string {
  const start = Math.max(0, at - 20);
  return JSON.stringify(line.slice(start, start + 50).trim());
}

/** A mark comes first, then the option. Text that is not UTF-8 is in a code page, which can only be guessed. */
export async function chooseEncoding(source: ByteSource, { encoding, warnings }: DecodeContext): Promise<string> {
  const known = unicodeEncoding(await source.read(0, 1024)) ?? encoding;
  if (known !== undefined && !/^utf-?8$/i.test(known)) return known;
  const legacy = await findLegacyText(source);
  if (!legacy) return 'utf-8';
  if (known === undefined && !legacy.mostlyUtf8) {
    const name = await guessCodePage(sampleOf(legacy.lines));
    const line = (await loadDecoder(name))().write(legacy.lines[0]);
    const message = `The file is not UTF-8. It is read as ${name}, which gives ${excerpt(line, line.search(/\P{ASCII}/u))}. If that is wrong, set ${readOptionName('the encoding option')}.`;
    warnings.add('FILE_ODDITY', message, { topic: 'encoding' });
    return name;
  }
  const line = legacy.lines[0].toString();
  const fault = `The file is UTF-8, except for some invalid bytes, such as the one in ${excerpt(line, line.indexOf('\ufffd'))}.`;
  if (encoding === undefined) {
    throw new RowcastError(
      'DAMAGED_FILE',
      `${fault} Correct them, or set ${readOptionName('the encoding option')} to utf-8, which replaces them.`,
    );
  }
  warnings.add('CHARACTER_REPLACED', `${fault} They are replaced by U+FFFD.`);
  return 'utf-8';
}
