import type { Color, Font } from '../style/index.js';

export const VISIBILITIES = ['visible', 'hidden', 'very hidden'] as const;
export type Visibility = (typeof VISIBILITIES)[number];

export const PERMISSIONS = [
  'selectLockedCells',
  'selectUnlockedCells',
  'formatCells',
  'formatColumns',
  'formatRows',
  'insertColumns',
  'insertRows',
  'insertLinks',
  'deleteColumns',
  'deleteRows',
  'sort',
  'filter',
  'usePivotTables',
  'editObjects',
  'editScenarios',
] as const;

/** Guards a sheet against edits; it is not encryption. Selecting cells is allowed by default, and nothing else. */
export interface Protection {
  password?: string;
  /** What a file stores in place of the password, as an opened sheet has it. `password` overrules it. */
  passwordHash?: number;
  allow?: { [Permission in (typeof PERMISSIONS)[number]]?: boolean };
}

export const PAGE_FIELDS = ['page', 'pages', 'date', 'time', 'file', 'path', 'sheet'] as const;

/** Plain text, in which `&` is only itself, or text or a field with a font. */
export type PagePart = string | { text: string; font?: Font } | { field: (typeof PAGE_FIELDS)[number]; font?: Font };

/** A printed header or footer. */
export interface PageText {
  left?: PagePart | readonly PagePart[];
  center?: PagePart | readonly PagePart[];
  right?: PagePart | readonly PagePart[];
}

/** Excel's codes for the paper sizes that have a name here. */
export const PAPER_SIZES = {
  letter: 1,
  tabloid: 3,
  ledger: 4,
  legal: 5,
  statement: 6,
  executive: 7,
  a3: 8,
  a4: 9,
  a5: 11,
  b4: 12,
  b5: 13,
  folio: 14,
} as const;

export interface PrintSettings {
  orientation?: 'portrait' | 'landscape';
  /** A name, or Excel's code. */
  paper?: keyof typeof PAPER_SIZES | number;
  /** In inches. */
  margins?: { top?: number; right?: number; bottom?: number; left?: number; header?: number; footer?: number };
  centerHorizontally?: boolean;
  centerVertically?: boolean;
  /** A string alone is centred. */
  header?: string | PageText;
  footer?: string | PageText;
  /** Rows to repeat on every page, such as `'1:2'`. */
  repeatRows?: string;
  /** Columns to repeat on every page, such as `'A:B'`. */
  repeatColumns?: string;
  gridlines?: boolean;
  /** Row numbers and column letters. */
  headings?: boolean;
  /** The range to print, such as `'A1:F40'`. */
  area?: string;
  pageOrder?: 'downThenOver' | 'overThenDown';
  /** How many pages to shrink to. A side that is left out, or 0, takes as many as it needs. */
  fitToPages?: { wide?: number; tall?: number };
  /** In per cent, from 10 to 400. */
  scale?: number;
  firstPageNumber?: number;
  /** The rows, from zero, that start a new page. */
  rowBreaks?: readonly number[];
  /** The columns, from zero, that start a new page. */
  columnBreaks?: readonly number[];
}

/** How a sheet is shown, protected and printed. */
export interface SheetSettings {
  visibility?: Visibility;
  /** The sheet that the workbook opens on. Default: the first visible one. */
  active?: boolean;
  /** Whether its tab is selected along with the active sheet's. */
  selected?: boolean;
  /** Whether the row of tabs starts at this sheet. */
  firstVisible?: boolean;
  /** The selected cell or range, such as `'B2'`. */
  selection?: string;
  /** In per cent, from 10 to 400. */
  zoom?: number;
  rightToLeft?: boolean;
  hideZeros?: boolean;
  /** Gridlines on screen. Default: true. */
  gridlines?: boolean;
  pageLayoutView?: boolean;
  tabColor?: Color;
  protection?: boolean | Protection;
  print?: PrintSettings;
}

export interface DocumentProperties {
  title?: string;
  subject?: string;
  author?: string;
  manager?: string;
  company?: string;
  category?: string;
  keywords?: string;
  comments?: string;
  status?: string;
  /** Left out by default, so that equal data gives equal bytes. */
  created?: Date;
}

/** The settings without those that make a sheet's tab stand out from the others. */
export function withoutTabState({ active, selected, firstVisible, ...settings }: SheetSettings): SheetSettings {
  return settings;
}
