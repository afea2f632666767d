import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describeValue, inCode, RowcastError, suggest, toRowcastError, Warnings } from '../../core/index.js';
import { decodeCsv } from '../../formats/csv/index.js';
import { loadCharset } from '../../formats/shared/index.js';
import { decodeXls, openStreams } from '../../formats/xls/index.js';
import { decodeXlsx } from '../../formats/xlsx/index.js';
import { decodeXml } from '../../formats/xml/index.js';
import {
  type ByteSource,
  cleanSheetName,
  type DecodeContext,
  type DecodedBook,
  type DecodedSheet,
} from '../../sheet/index.js';
import { headerOption, limitsOf, type ReadOptions } from '../options.js';
import { detectFormat } from './detect.js';
import { checkInput, nameOf, type ReadInput } from './input.js';
import { openSource, throwIfAborted } from './sources.js';

interface Decoded {
  /** Of an encrypted XLSX file, the plain package. */
  source: ByteSource;
  book: DecodedBook;
}

/** A file that has been recognised, and whose cells have not been read. */
export interface OpenFile extends Decoded {
  file: string | undefined;
  /** Those that the `sheets` option chose. Their errors name the file. */
  sheets: (DecodedSheet & { index: number })[];
  context: DecodeContext;
  close(): Promise<void>;
}

async function decodeCompound(source: ByteSource, context: DecodeContext, { signal }: ReadOptions): Promise<Decoded> {
  const streams = await openStreams(source);
  if (!streams.has('encryptedpackage')) return { source, book: await decodeXls(streams, context) };
  const { decryptPackage } = await import('../../formats/encryption/index.js');
  const plain = await decryptPackage(streams, context, () => setImmediate().then(() => throwIfAborted(signal)));
  const book = await decodeXlsx(plain.source, context);
  return { source: plain.source, book: Object.assign(book, { encrypted: plain.secret }) };
}

async function decode(
  source: ByteSource,
  context: DecodeContext,
  file: string | undefined,
  options: ReadOptions,
): Promise<Decoded> {
  const format = await detectFormat(await source.read(0, 4096), options.csv?.delimiter !== undefined);
  if (format === 'xls') return decodeCompound(source, context, options);
  if (format !== 'csv') return { source, book: await { xlsx: decodeXlsx, xml: decodeXml }[format](source, context) };
  const sheet = cleanSheetName(basename(file ?? '').replace(/(?:\.\w{1,4})?(?:\.gz)?$/i, ''));
  const reading = { sheet, options: options.csv ?? {}, headerRow: headerOption(options) };
  return { source, book: await decodeCsv(source, context, reading) };
}

function chooseSheets({ sheets }: DecodedBook, wanted: ReadOptions['sheets']): number[] {
  if (wanted === undefined) return [...sheets.keys()];
  const names = sheets.map(({ name }) => name);
  const indexes = [wanted].flat().map((key) => {
    const index = typeof key === 'number' ? key : names.findIndex((name) => name.toLowerCase() === key.toLowerCase());
    if (sheets[index]) return index;
    const remedy =
      typeof key === 'number'
        ? inCode(` Indexes run from 0 to ${sheets.length - 1}.`, ` --sheet-number runs from 1 to ${sheets.length}.`)
        : suggest(key, names);
    throw new RowcastError(
      'UNKNOWN_SHEET',
      `There is no sheet ${typeof key === 'number' ? inCode(String(key), String(key + 1)) : describeValue(key)}.${remedy}`,
    );
  });
  return [...new Set(indexes)];
}

function naming(file: string | undefined, sheet?: string): (cause: unknown) => never {
  return (cause) => {
    const error = toRowcastError(cause, 'INTERNAL', 'Reading failed');
    const { row, column } = error;
    const message = file === undefined ? error.message : `${file}: ${error.message}`;
    throw new RowcastError(error.code, message, { sheet: error.sheet ?? sheet, row, column, cause: error.cause });
  };
}

function namedSheet(sheet: DecodedSheet, file: string | undefined): DecodedSheet {
  const explain = naming(file, sheet.name);
  return {
    ...sheet,
    statedBounds: () => sheet.statedBounds().catch(explain),
    layout: () => sheet.layout().catch(explain),
    async *rows(complete) {
      try {
        yield* sheet.rows(complete);
      } catch (error) {
        explain(error);
      }
    },
  };
}

/** The options have been checked. The caller closes the result. */
export async function openFile(
  input: ReadInput,
  options: ReadOptions,
  warnings: Warnings = new Warnings(),
): Promise<OpenFile> {
  checkInput(input);
  const { encoding, password, tempDir, signal } = options;
  if (encoding !== undefined) await loadCharset(encoding);
  const file = nameOf(input);
  const context = { limits: limitsOf(options), warnings, encoding, password };
  const cleanUps: (() => Promise<void>)[] = [];
  const close = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp().catch(() => {});
  };
  try {
    const stored = await openSource(input, {
      limits: context.limits,
      tempDir,
      signal,
      defer: (cleanUp) => cleanUps.push(cleanUp),
    });
    const { source, book } = await decode(stored, context, file, options);
    const sheets = chooseSheets(book, options.sheets).map((index) => ({
      ...namedSheet(book.sheets[index], file),
      index,
    }));
    return { file, source, book, sheets, context, close };
  } catch (error) {
    await close();
    return naming(file)(error);
  }
}
