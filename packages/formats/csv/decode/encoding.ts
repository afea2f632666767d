import { isAscii, isUtf8 } from 'node:buffer';
import { loadPackage, RowcastError } from '../../../core/index.js';
import { type ByteSource, chunksOf, type DecodeContext } from '../../../sheet/index.js';
import { loadDecoder, unicodeEncoding } from '../../shared/index.js';

const SAMPLE_BYTES = 64 * 1024;
/** The code pages of the Latin script that spreadsheets save in, the commonest first. */
const LATIN = ['windows-1252', 'windows-1250', 'macintosh', 'cp850'];
/** What the wrong code page makes of words: a symbol or a capital in their midst, or a byte that means nothing. */
const IMPLAUSIBLE =
  /[\ufffd\x80-\x9f]|\p{L}[^\p{L}\p{ASCII}\s’´–—…·™®]\p{L}|\p{Ll}(?!\p{ASCII})\p{Lu}|\p{Lu}(?!\p{ASCII})\p{Lu}\p{Ll}|[ƒˆ˜¸¨¯‡‰¥¹³¾¼]\p{L}|\p{L}[ƒˆ˜¸¨¯‡‰‚„]/gu;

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
    if (size >= SAMPLE_BYTES) break;
  }
  if (size < SAMPLE_BYTES) take(rest);
  return size === 0 ? undefined : { lines, mostlyUtf8: balance > 0 };
}

async function guessCodePage(sample: Buffer): Promise<string> {
  const { analyse } = await loadPackage('chardet', () => import('chardet'));
  const matches = analyse(sample).filter(({ name }) => !/^(?:UTF|ASCII|ISO.2022)/i.test(name));
  const text = sample.toString('latin1');
  const high = text.replace(/[^\x80-\xff]/g, '').length;
  const inRuns = (text.match(/[\x80-\xff]{3,}/g) ?? []).join('').length;
  // Accents come one or two at a time. Whole words outside ASCII are another script, which chardet tells apart well.
  const otherScript = matches.find(({ name }) => !/^(?:ISO-8859-[129]|windows-125[024])$/.test(name));
  if (inRuns > high / 2) return otherScript && otherScript.confidence > 10 ? otherScript.name : 'windows-1251';
  const turkish = /^(?:ISO-8859-9|windows-1254)$/.test(matches[0]?.name ?? '') && /[\xf0\xfd\xfe]/.test(text);
  let best = { name: LATIN[0], faults: Infinity };
  for (const name of turkish ? ['windows-1254'] : LATIN) {
    const faults = (await loadDecoder(name))().write(sample).match(IMPLAUSIBLE)?.length ?? 0;
    if (faults < best.faults) best = { name, faults };
  }
  const central = /^(?:ISO-8859-2|windows-1250)$/.test(matches[0]?.name ?? '') && matches[0].confidence > 30;
  return central && best.name === LATIN[0] ? 'windows-1250' : best.name;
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
    const name = await guessCodePage(Buffer.concat(legacy.lines));
    const line = (await loadDecoder(name))().write(legacy.lines[0]);
    const message = `The file is not UTF-8. It is read as ${name}, which gives ${excerpt(line, line.search(/\P{ASCII}/u))}. If that is wrong, set the encoding option.`;
    warnings.add('FILE_ODDITY', message, { topic: 'encoding' });
    return name;
  }
  const line = legacy.lines[0].toString();
  const fault = `The file is UTF-8, but for bytes such as the one in ${excerpt(line, line.indexOf('\ufffd'))}.`;
  if (encoding === undefined) {
    throw new RowcastError(
      'DAMAGED_FILE',
      `${fault} Mend them, or set the encoding option to utf-8, which replaces them.`,
    );
  }
  warnings.add('CHARACTER_REPLACED', `${fault} U+FFFD stands in their place.`);
  return 'utf-8';
}
