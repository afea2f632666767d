import type { BorderStyle, FillPattern } from '../../sheet/index.js';

// How this format spells a style's parts, for the writer and the reader.

export const PATTERNS: Readonly<Record<FillPattern, string>> = {
  none: 'None',
  solid: 'Solid',
  mediumGray: 'Gray50',
  darkGray: 'Gray75',
  lightGray: 'Gray25',
  darkHorizontal: 'HorzStripe',
  darkVertical: 'VertStripe',
  darkDown: 'ReverseDiagStripe',
  darkUp: 'DiagStripe',
  darkGrid: 'DiagCross',
  darkTrellis: 'ThickDiagCross',
  lightHorizontal: 'ThinHorzStripe',
  lightVertical: 'ThinVertStripe',
  lightDown: 'ThinReverseDiagStripe',
  lightUp: 'ThinDiagStripe',
  lightGrid: 'ThinHorzCross',
  lightTrellis: 'ThinDiagCross',
  gray125: 'Gray125',
  gray0625: 'Gray0625',
};

export const LINES: Readonly<Record<Exclude<BorderStyle, 'none'>, [lineStyle: string, weight: number]>> = {
  hair: ['Continuous', 0],
  thin: ['Continuous', 1],
  medium: ['Continuous', 2],
  thick: ['Continuous', 3],
  dotted: ['Dot', 1],
  dashed: ['Dash', 1],
  mediumDashed: ['Dash', 2],
  dashDot: ['DashDot', 1],
  mediumDashDot: ['DashDot', 2],
  dashDotDot: ['DashDotDot', 1],
  mediumDashDotDot: ['DashDotDot', 2],
  slantDashDot: ['SlantDashDot', 2],
  double: ['Double', 3],
};

export const POSITIONS = [
  ['bottom', 'Bottom'],
  ['left', 'Left'],
  ['right', 'Right'],
  ['top', 'Top'],
  ['diagonalDown', 'DiagonalLeft'],
  ['diagonalUp', 'DiagonalRight'],
] as const;

export const FAMILIES = [undefined, 'Roman', 'Swiss', 'Modern', 'Script', 'Decorative'];
