import { describeValue, RowcastError } from '../../core/index.js';

const STYLE_COUNTS: Readonly<Record<string, number>> = { light: 21, medium: 28, dark: 11 };

/** Excel's name for a table style given as `Medium 9`, `medium9` or `TableStyleMedium9`. `none` has no name. */
export function tableStyleName(style: string): string | undefined {
  if (style.toLowerCase() === 'none') return undefined;
  const match = /^(?:table ?style ?)?(light|medium|dark) ?([1-9]\d?)$/.exec(style.toLowerCase());
  if (!match || Number(match[2]) > STYLE_COUNTS[match[1]]) {
    throw new RowcastError(
      'INVALID_OPTION',
      `${describeValue(style)} is not a table style. Choose Light 1 to 21, Medium 1 to 28, Dark 1 to 11, or none.`,
    );
  }
  return `TableStyle${match[1][0].toUpperCase()}${match[1].slice(1)}${match[2]}`;
}
