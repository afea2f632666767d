import { deferred } from '../core/index.js';
import { cutText } from '../sheet/index.js';
import { chooseFileKind, type FileKind, FORMATS, isTextFormat, readExtension } from './formats.js';
import { encodingOf, type FileOptions } from './options.js';

/** Marks the options of a copy of a workbook, which alone may be named `.xlsm`. */
export const KEEPS_MACROS = Symbol('keeps macros');
const XLSM_TYPE = 'application/vnd.ms-excel.sheet.macroEnabled.12';
/** File systems stop at 255 bytes, and proxies refuse long headers. */
const MAX_STEM_LENGTH = 150;
/** Folder separators, controls, lone surrogates, and the marks that reverse text and so disguise an extension. */
const UNSAFE = /[/\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** The name always ends in an extension that fits the content, whatever text it was made from. */
function downloadName(filename: string, { format, gzip }: FileKind, macros: boolean): string {
  const { stem, extension } = readExtension(filename);
  const fits =
    extension === format || (extension === 'xlsm' && macros) || (extension === 'txt' && isTextFormat(format));
  const base = fits ? stem.slice(0, stem.lastIndexOf('.')) : stem;
  const safe = cutText(base.replace(UNSAFE, '_'), MAX_STEM_LENGTH).trim() || 'export';
  return `${safe}.${fits ? extension : format}${gzip ? '.gz' : ''}`;
}

function contentType(options: FileOptions, { format, gzip }: FileKind): string {
  if (gzip) return 'application/gzip';
  const { mimeType } = FORMATS[format];
  // XML declares its own encoding.
  if (format !== 'csv' && format !== 'tsv') return mimeType;
  try {
    return `${mimeType}; charset=${new TextDecoder(encodingOf(options, format)).encoding}`;
  } catch {
    // iconv-lite has encodings for which the web has no label.
    return mimeType;
  }
}

export function downloadHeaders(options: FileOptions): Record<'Content-Type' | 'Content-Disposition', string> {
  const kind = chooseFileKind(options);
  const name = downloadName(options.filename ?? '', kind, KEEPS_MACROS in options && kind.format === 'xlsx');
  // Clients disagree about Latin-1 in a header, so the plain name is ASCII and `filename*` holds the real one.
  const fallback = name.replace(/[^ -~]/gu, '_');
  const contentDisposition = deferred.contentDisposition();
  return {
    'Content-Type': name.endsWith('.xlsm') ? XLSM_TYPE : contentType(options, kind),
    'Content-Disposition': contentDisposition(name, { fallback }),
  };
}
