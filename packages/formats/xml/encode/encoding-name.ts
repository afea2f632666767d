/** iconv-lite takes many spellings, and XML parsers only the registered ones. The patterns see letters and digits only. */
const REGISTERED: readonly [RegExp, string][] = [
  [/^(?:utf8|unicode11utf8)$/, 'UTF-8'],
  [/^(?:utf16|ucs2)(?:le|be)?$/, 'UTF-16'],
  [/^(?:utf32|ucs4)(?:le|be)?$/, 'UTF-32'],
  [/^(?:windows|win|cp)?(125\d|874)$/, 'windows-$1'],
  [/^iso8859(\d\d?)$/, 'ISO-8859-$1'],
  [/^(?:latin|l)([1-4])$/, 'ISO-8859-$1'],
  [/^(?:latin|l)5$/, 'ISO-8859-9'],
  [/^(?:latin|l)9$/, 'ISO-8859-15'],
  [/^binary$/, 'ISO-8859-1'],
  [/^(?:us)?ascii$/, 'US-ASCII'],
  [/^(?:shiftjis|sjis|(?:windows|cp|ms)?932)$/, 'Shift_JIS'],
  [/^(?:windows|cp|ms)?936$/, 'GBK'],
  [/^euc(jp|kr|cn)$/, 'EUC-$1'],
  [/^koi8([ru])$/, 'KOI8-$1'],
  [/^macroman$/, 'macintosh'],
  [/^(?:cp|windows)?(\d+)$/, 'cp$1'],
];

/** The XML declaration, after the byte-order mark that UTF-16 and UTF-32 need. */
export function xmlDeclaration(encoding: string): string {
  const spelling = encoding.toLowerCase().replace(/[^a-z\d]/g, '');
  const known = REGISTERED.find(([pattern]) => pattern.test(spelling));
  const name = known ? spelling.replace(...known) : encoding.replace(/[^\w.-]/g, '');
  return `${/^UTF-(?:16|32)$/.test(name) ? '\ufeff' : ''}<?xml version="1.0" encoding="${name}"?>`;
}
