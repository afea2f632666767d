import { loadDecoder, unicodeEncoding } from '../../formats/shared/index.js';
import { type DecodedBook, foreignFile, truncatedFile } from '../../sheet/index.js';

const COMPOUND_FILE = Buffer.from('d0cf11e0a1b11ae1', 'hex');
/** A BOF record of any version, with no compound file around it. */
const BARE_BIFF = /^09(?:00|02|04|08)(?:04|06|08|10|14)00/;

const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^%PDF-/, 'a PDF document'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image'],
  [/^SQLite format 3/, 'an SQLite database'],
  [/^PAR1.*\0/s, 'a Parquet file'],
  [/^(?:7z\xbc\xaf|Rar!.*\0|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/s, 'a compressed archive'],
];
const OTHER_TEXTS: readonly (readonly [RegExp, string])[] = [
  [
    /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|meta|body|table|style|div)[\s>]/is,
    'an HTML page',
  ],
  [/^MIME-Version:/i, 'a web archive (MHTML)'],
  [/^\{\\rtf/, 'an RTF document'],
  [/^ID;P.*[\r\n]+[BCFOP];/, 'a SYLK file'],
  [/^\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*\{\s*"|\[\s*\[\s*["\d])/, 'JSON'],
];
const XML = /^\s*<(?:\?xml|\?mso|!--|!DOCTYPE|(?:\w+:)?Workbook[\s>]|[\w:.-]+(?:\s[^<>]*)?>\s*<)/;

/** Tells a file's format by its first bytes. Text that is nothing else is CSV. */
export async function detectFormat(head: Buffer): Promise<DecodedBook['format']> {
  if (head.length === 0) throw truncatedFile('it is empty');
  const bytes = head.toString('latin1');
  if (/^504b(?:03$|0304|0506|0708)/.test(head.toString('hex', 0, 4))) return 'xlsx';
  const compound = head.length > 1 && head.subarray(0, 8).equals(COMPOUND_FILE.subarray(0, head.length));
  if (compound || BARE_BIFF.test(head.toString('hex', 0, 4))) return 'xls';
  const encoding = unicodeEncoding(head);
  const text = encoding ? (await loadDecoder(encoding))().write(head) : bytes;
  const other = OTHER_FILES.find(([start]) => start.test(bytes)) ?? OTHER_TEXTS.find(([start]) => start.test(text));
  if (other) throw foreignFile(other[1]);
  if (XML.test(text)) return 'xml';
  const controls = text.replace(/[\t\n\r\f -\uffff]/g, '').length;
  if (controls > 2 && controls > text.length / 20) throw foreignFile('binary data');
  return 'csv';
}
