import { describeValue, inCode, optionName, RowcastError } from '../core/index.js';

/** `xml` is Excel 2003's XML spreadsheet, and `xls` its binary format. `zip` holds a CSV file for each table. */
export type Format = 'xlsx' | 'xml' | 'csv' | 'tsv' | 'xls' | 'zip';

/** Each format's MIME type, and its extension with the dot. */
export const FORMATS: Readonly<Record<Format, { readonly mimeType: string; readonly extension: string }>> = {
  xlsx: { mimeType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet', extension: '.xlsx' },
  xml: { mimeType: 'application/xml', extension: '.xml' },
  csv: { mimeType: 'text/csv', extension: '.csv' },
  tsv: { mimeType: 'text/tab-separated-values', extension: '.tsv' },
  xls: { mimeType: 'application/vnd.ms-excel', extension: '.xls' },
  zip: { mimeType: 'application/zip', extension: '.zip' },
};

export interface FileKind {
  format: Format;
  gzip: boolean;
}

export function isTextFormat(format: Format): boolean {
  return format === 'csv' || format === 'tsv' || format === 'xml';
}

/** What a file name ends in. An extension is short and starts with a letter, so `Sales 2024.03` has none. */
export function readExtension(name: string): { stem: string; extension?: string; format?: Format; gzip: boolean } {
  const stem = name.replace(/\.gz$/i, '');
  const extension = /\.([a-z][a-z\d]{0,6})$/i.exec(stem)?.[1].toLowerCase();
  const format = extension !== undefined && Object.hasOwn(FORMATS, extension) ? (extension as Format) : undefined;
  return { stem, extension, format, gzip: stem !== name };
}

function refuse(message: string): never {
  throw new RowcastError('INVALID_OPTION', message);
}

/** Settles the format from the options and from the extension of the path, or else of `filename`. */
export function chooseFileKind(
  options: Partial<FileKind> & { filename?: string; password?: string },
  path?: string,
): FileKind {
  const name = path ?? options.filename ?? '';
  const named = readExtension(name);
  const shown = describeValue(name.length > 60 ? `...${name.slice(-57)}` : name);
  if (named.extension && !named.format && !options.format) {
    const known = Object.values(FORMATS).map(({ extension }) => extension);
    refuse(
      `${shown} ends in .${named.extension}, which is not a format that rowcast writes. Use one of ${known.join(', ')}, or set ${optionName('format')}.`,
    );
  }
  if (named.format && options.format && named.format !== options.format) {
    refuse(
      `${shown} ends in .${named.format}, but ${optionName('format')} is "${options.format}". Change one, or leave ${optionName('format')} out.`,
    );
  }
  if (named.gzip && options.gzip === false)
    refuse(`${shown} ends in .gz, but ${optionName('gzip')} is false. Change one of them.`);
  if (path !== undefined && named.format && options.gzip && !named.gzip) {
    refuse(`${shown} would hold gzip data. Add .gz to the name, or leave ${optionName('gzip')} out.`);
  }
  const format = options.format ?? named.format ?? 'xlsx';
  const gzip = options.gzip ?? named.gzip;
  if (gzip && !isTextFormat(format))
    refuse(`${optionName('gzip')} is for csv, tsv and xml, not for ${format}. Leave it out.`);
  if (options.password !== undefined && format !== 'xlsx')
    refuse(
      `Only XLSX can be encrypted, and this file is ${format.toUpperCase()}. Use .xlsx, or ${inCode('give no password', `leave ${optionName('password')} out`)}.`,
    );
  return { format, gzip };
}
