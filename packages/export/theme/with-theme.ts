import { isRecord } from '../../core/index.js';

/** The options whose parts make sense one by one. Any other replaces the theme's as a whole. */
const MERGED =
  /^(?:formats|table|autofit|csv|properties|print(?:\.margins)?|columns(?:\.\*)?|(?:columns\.\*\.)?(?:style|headerStyle)(?:\.(?:font|alignment|border))?)$/;

function overlay(under: Record<string, unknown>, over: Record<string, unknown>, path = ''): Record<string, unknown> {
  const entries = Object.entries(over).flatMap(([key, value]) => {
    const inner = path === '' ? key : `${path}.${path === 'columns' ? '*' : key}`;
    const below = under[key];
    if (value === undefined) return [];
    return [[key, MERGED.test(inner) && isRecord(below) && isRecord(value) ? overlay(below, value, inner) : value]];
  });
  return { ...under, ...Object.fromEntries(entries) };
}

/** Puts a theme that is an object under the other options. It checks nothing, so check what it gives. */
export function withTheme<Options>(options: Options): Options {
  if (!isRecord(options) || !isRecord(options.theme)) return options;
  const { theme, ...own } = options;
  return overlay(withTheme(theme as Record<string, unknown>), own) as Options;
}
