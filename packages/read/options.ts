import { getHeapStatistics } from 'node:v8';
import {
  aBoolean,
  anInteger,
  aString,
  asReadOptions,
  booleanOr,
  type Checks,
  listOf,
  satisfying,
  shape,
} from '../core/index.js';
import { type CsvReadOptions, checkCsvReadOptions } from '../formats/csv/index.js';
import { FILE_OPTION_CHECKS } from '../output/index.js';
import type { DecodeLimits } from '../sheet/index.js';

/** What a file may ask of the reader. Past a limit, reading fails with `LIMIT_EXCEEDED`. */
export type ReadLimits = Partial<Limits>;

interface Limits extends DecodeLimits {
  /** The empty cells that a conversion may write to a CSV file. Default: 100 million, and 100 more for each value. */
  emptyCells: number;
}

export interface ReadOptions {
  /** Which sheets, by name or by index from zero, and in which order. Default: all. */
  sheets?: string | number | readonly (string | number)[];
  /** The most rows to read from each sheet. A header counts, and an empty row does not. */
  limit?: number;
  /** Gives properties, sheet names, visibility and bounds, and no rows. */
  metadataOnly?: boolean;
  /** The header's row, from zero, or `false` if there is none. Default: the first row of the table, below any title. */
  header?: number | boolean;
  /** The rows in each of `rowBatches`. Default: 1000. */
  batchSize?: number;
  /** The `iconv-lite` encoding of CSV, XML or an XLS file before Excel 97. A byte-order mark overrules it. */
  encoding?: string;
  /** Opens an encrypted XLSX or XLS file. Excel's default password is tried without it. */
  password?: string;
  csv?: CsvReadOptions;
  limits?: ReadLimits;
  /** Where a stream or a gzipped file is kept once it outgrows memory. Default: the system's temporary folder. */
  tempDir?: string;
  signal?: AbortSignal;
}

const aSheet = satisfying(
  "a sheet's name or its index from 0",
  (value) => typeof value === 'string' || (Number.isInteger(value) && (value as number) >= 0),
);

const LIMIT_CHECKS: Checks<ReadLimits> = {
  unpackedBytes: anInteger(1),
  stringTableBytes: anInteger(1),
  partBytes: anInteger(1),
  xmlDepth: anInteger(1),
  cells: anInteger(1),
  emptyCells: anInteger(0),
};

const CHECKS: Checks<ReadOptions> = {
  sheets: (value, name) => (Array.isArray(value) ? listOf(aSheet) : aSheet)(value, name),
  limit: anInteger(0),
  metadataOnly: aBoolean,
  header: booleanOr(anInteger(0)),
  batchSize: anInteger(1),
  encoding: aString,
  password: FILE_OPTION_CHECKS.password,
  csv: checkCsvReadOptions,
  limits: shape(LIMIT_CHECKS),
  tempDir: aString,
  signal: FILE_OPTION_CHECKS.signal,
};

export function checkReadOptions(options: ReadOptions): void {
  asReadOptions(() => shape(CHECKS)(options, ''));
}

/** The header's row, `false` for none, or nothing if it is to be looked for. */
export function headerOption({ header }: ReadOptions): number | false | undefined {
  return header === true ? undefined : header;
}

const HEAP_BYTES_PER_CELL = 300;

export function limitsOf({ limits = {} }: ReadOptions): DecodeLimits {
  return {
    unpackedBytes: limits.unpackedBytes ?? 16 * 2 ** 30,
    stringTableBytes: limits.stringTableBytes ?? 512 * 2 ** 20,
    partBytes: limits.partBytes ?? 64 * 2 ** 20,
    xmlDepth: limits.xmlDepth ?? 100,
    cells: limits.cells ?? Math.floor(getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_CELL),
  };
}
