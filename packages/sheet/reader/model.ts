import type {
  ColumnLayout,
  DefinedName,
  DocumentProperties,
  RowLayout,
  SheetModel,
  Visibility,
} from '../model/index.js';
import type { CellRange } from '../references.js';
import type { ResolvedStyle } from '../style/index.js';
import type { DecodedCell } from './cell.js';
import type { HeaderGuess } from './header.js';

/** A writer's layout, with the style itself in place of its number. */
export type Styled<Layout> = Omit<Layout, 'style'> & { style?: ResolvedStyle };

export interface DecodedRow {
  row: number;
  /** From the left, without gaps for what is empty. */
  cells: DecodedCell[];
  layout?: Styled<RowLayout>;
  /** On the first row, if the format had to find the header itself, as CSV must to type its columns. */
  header?: HeaderGuess;
}

/** All of a sheet but its name and its cells. */
export interface DecodedLayout
  extends Pick<
    SheetModel,
    'settings' | 'freeze' | 'filter' | 'tables' | 'merges' | 'links' | 'notes' | 'numbersAsText' | 'rowOutlineLevels'
  > {
  /** By column; sparse. */
  columns: (Styled<ColumnLayout> | undefined)[];
  /** The width of a column without one of its own, where the file states it. */
  defaultPixels?: number;
  /** The height of a row without one of its own, in points, where somebody set it. */
  defaultHeight?: number;
  /** What the sheet holds and this model does not, as plural nouns: `charts`, `comments`. */
  unread: Set<string>;
}

export function emptyLayout(): DecodedLayout {
  return { settings: {}, columns: [], tables: [], merges: [], links: [], numbersAsText: [], unread: new Set() };
}

/** Each method reads the file when it is called, and may be called again. */
export interface DecodedSheet {
  readonly name: string;
  readonly visibility: Visibility;
  /** The bounds that the file states, which may be missing or wrong. */
  statedBounds(): Promise<CellRange | undefined>;
  layout(): Promise<DecodedLayout>;
  /**
   * The rows with values, in runs of no set length, and in the file's order. `complete` is for writing the sheet again:
   * it adds blank cells and row layouts, and puts the rows in order.
   */
  rows(complete: boolean): AsyncIterable<DecodedRow[]>;
}

export interface DecodedBook {
  readonly format: 'xlsx' | 'xls' | 'xml' | 'csv';
  readonly properties: DocumentProperties;
  /** Without Excel's own, such as print areas. */
  readonly names: DefinedName[];
  /** Worksheets only. */
  readonly sheets: DecodedSheet[];
  /** What the workbook holds and this model does not, such as `macros`. Each sheet's layout lists its own. */
  readonly unread: Set<string>;
  /** Whether it took the user's password. Excel's default one, which keeps nobody out, does not count. */
  readonly encrypted?: boolean;
}
