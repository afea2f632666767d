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
  [/^(?:[\w-]+: .*\r?\n(?:[ \t].*\r?\n)*)*MIME-Version:/i, 'a web archive (MHTML)'],
  [/^\{\\rtf/, 'an RTF document'],
  [/^ID;P.*[\r\n]+[BCFOP];/, 'a SYLK file'],
  [/^\s*(?:\{\s*"[^"\n]*"\s*:|\[\s*\{\s*"|\[\s*\[\s*["\d])/, 'JSON'],
];
const XML = /^\s*<(?:\?xml|\?mso|!--|!DOCTYPE|(?:\w+:)?Workbook[\s>]|[\w:.-]+(?:\s[^<>]*)?>\s*<)/;
const HTML_START =
  /^<(?:!doctype html|html|head|meta|link|title|base|script|style|body|table|caption|thead|tbody|tr|div|p|h[1-6]|br|hr|center|form|pre|ul|ol|main|header|section|article|nav)[\s/>]/i;
const HTML_INLINE = /^<(?:span|font|b|i|u|a|em|strong|img|td|th)[\s/>]/i;
const HTML_TABLE = /<(?:!doctype html|html|body)[\s>]|<table[\s>].*?<tr[\s>]|<tr[^>]*>\s*<t[dh][\s>]/is;

/** A page, or the fragment of one that web applications send as `.xls`. Markup inside a field of CSV is neither. */
function isHtml(text: string, delimited: boolean): boolean {
  const start = text.replace(/^(?:\s|<\?[^>]*>|<!--.*?(?:-->|$))+/s, '');
  if (HTML_START.test(start)) return true;
  if (delimited) return false;
  if (HTML_INLINE.test(start) && !/[,;|\t]\S/.test(start.replace(/<[^>]*>|&#?\w+;|[\r\n].*/gs, ''))) return true;
  const at = start.search(HTML_TABLE);
  if (at < 0 || /<(?:\w+:)?Workbook[\s>]/.test(start)) return false;
  const lines = start
    .slice(0, at)
    .replace(/<[^>]*>/g, '')
    .split(/[\r\n]/);
  // In CSV, a quote or a delimiter leads up to the markup, and the header is on an earlier line.
  const quoted = lines.join('').split('"').length % 2 === 0;
  return !quoted && (lines.length === 1 || !/[,;|]|\S\t/.test(lines[lines.length - 1]));
}

/** Tells a file's format by its first bytes. Text that is nothing else is CSV. `delimited` says that the user named a delimiter. */
export async function detectFormat(head: Buffer, delimited = false): Promise<DecodedBook['format']> {
  if (head.length === 0) throw truncatedFile('it is empty');
  const bytes = head.toString('latin1');
  if (/^504b(?:03$|0304|0506|0708)/.test(head.toString('hex', 0, 4))) return 'xlsx';
  const compound = head.length > 1 && head.subarray(0, 8).equals(COMPOUND_FILE.subarray(0, head.length));
  if (compound || BARE_BIFF.test(head.toString('hex', 0, 4))) return 'xls';
  const encoding = unicodeEncoding(head);
  const text = encoding ? (await loadDecoder(encoding))().write(head) : bytes;
  const other = OTHER_FILES.find(([start]) => start.test(bytes)) ?? OTHER_TEXTS.find(([start]) => start.test(text));
  if (other) throw foreignFile(other[1]);
  if (isHtml(text, delimited)) throw foreignFile('an HTML page');
  if (XML.test(text)) return 'xml';
  const controls = text.replace(/[\t\n\r\f -\uffff]/g, '').length;
  if (controls > 2 && controls > text.length / 20) throw foreignFile('binary data');
  return 'csv';
}
