/** A CSS colour name, `#RGB` or `#RRGGBB`. */
export type Color = string;

export const UNDERLINES = ['single', 'double', 'singleAccounting', 'doubleAccounting'] as const;
export const SCRIPTS = ['superscript', 'subscript'] as const;
/** In the order of their XLS codes, as are the next three lists. */
export const FILL_PATTERNS = [
  'none',
  'solid',
  'mediumGray',
  'darkGray',
  'lightGray',
  'darkHorizontal',
  'darkVertical',
  'darkDown',
  'darkUp',
  'darkGrid',
  'darkTrellis',
  'lightHorizontal',
  'lightVertical',
  'lightDown',
  'lightUp',
  'lightGrid',
  'lightTrellis',
  'gray125',
  'gray0625',
] as const;
export const BORDER_STYLES = [
  'none',
  'thin',
  'medium',
  'dashed',
  'dotted',
  'thick',
  'double',
  'hair',
  'mediumDashed',
  'dashDot',
  'mediumDashDot',
  'dashDotDot',
  'mediumDashDotDot',
  'slantDashDot',
] as const;
export const HORIZONTAL_ALIGNMENTS = [
  'general',
  'left',
  'center',
  'right',
  'fill',
  'justify',
  'centerContinuous',
  'distributed',
] as const;
export const VERTICAL_ALIGNMENTS = ['top', 'center', 'bottom', 'justify', 'distributed'] as const;
export const READING_ORDERS = ['context', 'leftToRight', 'rightToLeft'] as const;

export type FillPattern = (typeof FILL_PATTERNS)[number];
export type BorderStyle = (typeof BORDER_STYLES)[number];

/** The default is Calibri 11. */
export interface Font {
  name?: string;
  /** In points. */
  size?: number;
  color?: Color;
  bold?: boolean;
  italic?: boolean;
  /** `true` is `'single'`. */
  underline?: boolean | (typeof UNDERLINES)[number];
  strike?: boolean;
  outline?: boolean;
  shadow?: boolean;
  script?: (typeof SCRIPTS)[number];
  /** 1 Roman, 2 Swiss, 3 Modern, 4 Script, 5 Decorative. */
  family?: number;
  /** A Windows character set number. */
  charset?: number;
}

export interface Fill {
  /** Default: `'solid'`. */
  pattern?: FillPattern;
  /** The colour of a solid fill, or of a pattern's dots and lines. */
  color?: Color;
  /** The colour behind a pattern. */
  background?: Color;
}

export interface BorderLine {
  /** Default: `'thin'`. */
  style?: BorderStyle;
  color?: Color;
}

export interface Borders {
  /** The four sides, unless one says otherwise. */
  all?: BorderStyle | BorderLine;
  top?: BorderStyle | BorderLine;
  right?: BorderStyle | BorderLine;
  bottom?: BorderStyle | BorderLine;
  left?: BorderStyle | BorderLine;
  diagonalUp?: BorderStyle | BorderLine;
  diagonalDown?: BorderStyle | BorderLine;
}

export interface Alignment {
  horizontal?: (typeof HORIZONTAL_ALIGNMENTS)[number];
  vertical?: (typeof VERTICAL_ALIGNMENTS)[number];
  wrap?: boolean;
  indent?: number;
  /** Degrees anticlockwise, from -90 to 90, or `'stacked'` for letters below one another. */
  rotation?: number | 'stacked';
  shrink?: boolean;
  justifyLastLine?: boolean;
  readingOrder?: (typeof READING_ORDERS)[number];
}

/** How a cell looks. */
export interface Style {
  /** A format code, a built-in format's id, or a name such as `'percent'`. */
  numberFormat?: string | number;
  font?: Font;
  /** A colour alone is a solid fill. */
  fill?: Color | Fill;
  /** A line style alone goes on all four sides. */
  border?: BorderStyle | Borders;
  alignment?: Alignment;
  /** On a protected sheet, whether the cell is read-only. Default: true. */
  locked?: boolean;
  /** On a protected sheet, whether the cell's formula is hidden. */
  hidden?: boolean;
}

export interface ResolvedFont extends Omit<Font, 'underline'> {
  underline?: (typeof UNDERLINES)[number];
}

export interface ResolvedLine {
  style: BorderStyle;
  color?: Color;
}

/** A checked style without shorthands, as writers see it: colours are `#RRGGBB` in capitals, and what was not given is absent. */
export interface ResolvedStyle extends Style {
  /** Always a format code. */
  numberFormat?: string;
  font?: ResolvedFont;
  fill?: Fill & { pattern: FillPattern };
  border?: { [Side in Exclude<keyof Borders, 'all'>]?: ResolvedLine };
}

/** A piece of rich text. Its font is laid over the cell's. */
export interface RichRun {
  text: string;
  font?: Font;
}
