import { describeValue, optionName, RowcastError } from '../core/index.js';
import { bySheet, columnsIn, type SheetOptions, type TableRequest } from '../export/index.js';
import { cleanSheetName, sameName } from '../sheet/index.js';
import type { PlacementOptions } from './options.js';

export interface PlacedRequest extends TableRequest {
  options: SheetOptions & PlacementOptions;
}

/** The tables of one sheet, and how they get there. `sheet` is the name of one that exists, as the file spells it. */
export type Placement =
  | { way: 'add'; tables: PlacedRequest[] }
  | { way: 'new' | 'replace' | 'overlay' | 'append'; tables: PlacedRequest[]; sheet: string }
  | { way: 'fill'; tables: PlacedRequest[]; table: string };

/** The existing table decides these. */
export const NOT_FOR_TABLES = [
  'startAt',
  'title',
  'table',
  'header',
  'autofilter',
  'computed',
  'rowsPerSheet',
  'charts',
  'columnComments',
] as const;

export const NOT_FOR_COLUMNS = ['group', 'note', 'total', 'totalLabel'] as const;

/** The names of those that are given. */
export function layoutOptions(options: SheetOptions): string[] {
  return [
    ...NOT_FOR_TABLES.filter((key) => options[key] !== undefined),
    ...NOT_FOR_COLUMNS.filter((key) => columnsIn(options).some((column) => column[key] !== undefined)),
  ];
}

function intoTable(request: PlacedRequest, table: string, all: readonly PlacedRequest[]): Placement {
  const [given] = layoutOptions(request.options);
  if (given)
    throw new RowcastError(
      'INVALID_OPTION',
      `${optionName(given)} does not go with ${optionName('intoTable')}, since the table in the file decides that. Leave it out.`,
    );
  if (all.some((other) => other !== request && sameName(other.options.intoTable, table))) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${optionName('intoTable')} names ${describeValue(table)} twice. Join the data, or fill another table.`,
    );
  }
  return { way: 'fill', tables: [request], table };
}

function onSheet(tables: PlacedRequest[], existing: readonly string[]): Placement {
  const [{ source, options }] = tables;
  const [policy, other] = new Set(tables.flatMap(({ options }) => options.ifSheetExists ?? []));
  if (other)
    throw new RowcastError(
      'INVALID_OPTION',
      `Tables on one sheet set ${optionName('ifSheetExists')} to both '${policy}' and '${other}'. Choose one.`,
    );
  // Data without any name takes the next free SheetN, unless the options speak of an existing sheet.
  const wanted = options.sheet ?? (source.name ? cleanSheetName(source.name) : policy && policy !== 'new' && 'Sheet1');
  const sheet = wanted && existing.find((name) => sameName(name, wanted));
  if (!sheet) return { way: 'add', tables };
  if (policy && policy !== 'error') return { way: policy, tables, sheet };
  const message = `The workbook has a sheet named ${describeValue(sheet)}. Choose another with ${optionName('the sheet option')}, or set ${optionName('ifSheetExists')} to 'new', 'replace', 'overlay' or 'append'.`;
  throw new RowcastError('SHEET_EXISTS', message, { sheet });
}

/** Decides where each table goes, before any is read. */
export function placements(requests: readonly PlacedRequest[], existing: readonly string[]): Placement[] {
  const filled = requests.flatMap((request) =>
    request.options.intoTable === undefined ? [] : intoTable(request, request.options.intoTable, requests),
  );
  const sheets = bySheet(requests.filter(({ options }) => options.intoTable === undefined)).map((tables) =>
    onSheet(tables, existing),
  );
  const taken = sheets.flatMap((placement) => ('sheet' in placement && placement.way !== 'new' ? placement.sheet : []));
  const twice = taken.find((sheet, index) => taken.indexOf(sheet) !== index);
  if (twice)
    throw new RowcastError(
      'INVALID_OPTION',
      `Two tables would take the sheet ${describeValue(twice)}. Give each ${optionName('a sheet option')}.`,
      { sheet: twice },
    );
  return [...filled, ...sheets].sort((a, b) => requests.indexOf(a.tables[0]) - requests.indexOf(b.tables[0]));
}
