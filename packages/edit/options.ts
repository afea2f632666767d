import {
  aBoolean,
  aString,
  type Checks,
  isBytes,
  isUrl,
  oneOf,
  optionName,
  RowcastError,
  satisfying,
} from '../core/index.js';

const POLICIES = ['error', 'new', 'replace', 'overlay', 'append'] as const;

/** The workbook that an export adds to. */
export interface EditOptions {
  /** Adds to the XLSX file at the destination's path, and creates it if there is none. */
  append?: boolean;
  /** Adds to a copy of this XLSX file: a path, a file URL or its bytes. */
  template?: string | URL | Uint8Array;
}

/** Where a table goes in a workbook that exists. */
export interface PlacementOptions {
  /** What happens if the workbook has a sheet of the name. Default: `'error'`. */
  ifSheetExists?: (typeof POLICIES)[number];
  /** Replaces the rows of the table of this name, or with `ifSheetExists: 'append'` adds to them. Columns are matched by header. */
  intoTable?: string;
}

export const EDIT_CHECKS: Checks<EditOptions> = {
  append: aBoolean,
  template: satisfying(
    'a path, a file URL or a buffer',
    (value) => (typeof value === 'string' && value !== '') || isUrl(value) || isBytes(value),
  ),
};

export const PLACEMENT_CHECKS: Checks<PlacementOptions> = { ifSheetExists: oneOf(POLICIES), intoTable: aString };

export function wantsEdit(options: EditOptions | undefined): boolean {
  return Boolean(options?.append) || options?.template !== undefined;
}

/** A new file has no sheet or table that these options could mean. */
export function refusePlacement(options: PlacementOptions): void {
  const stray = (['intoTable', 'ifSheetExists'] as const).find((key) => options[key] !== undefined);
  if (!stray) return;
  throw new RowcastError(
    'INVALID_OPTION',
    `${optionName(stray)} is for a workbook that exists. Set ${optionName('append: true')}, or give ${optionName('a template')}.`,
  );
}
