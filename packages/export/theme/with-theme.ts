import { isRecord, withoutUndefined } from '../../core/index.js';

/** The options whose parts make sense one by one. Any other replaces the theme's as a whole. */
const MERGED =
  /^(?:formats|table|autofit|csv|properties|print(?:\.margins)?|columns(?:\.\*)?|(?:columns\.\*\.)?(?:style|headerStyle)(?:\.(?:font|alignment|border))?)$/;

/** What a default hides stays hidden where more is omitted. Only an empty list takes it back. */
function allOmitted(under: unknown, over: unknown): unknown {
  return Array.isArray(under) && Array.isArray(over) && over.length > 0 ? [...new Set([...under, ...over])] : over;
}

function overlay(under: Record<string, unknown>, over: Record<string, unknown>, path = ''): Record<string, unknown> {
  const entries = Object.entries(over).flatMap(([key, value]) => {
    const inner = path === '' ? key : `${path}.${path === 'columns' ? '*' : key}`;
    const below = under[key];
    if (value === undefined) return [];
    if (inner === 'omit') return [[key, allOmitted(below, value)]];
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

/** One table's options over those of its file. Its theme goes over the file's, and both under all other options. */
export function overFileOptions<Options extends { theme?: unknown; omit?: unknown }>(
  file: Options,
  table: Options,
): Options {
  const given = withoutUndefined(table);
  const theme = overlay(withTheme({ theme: file.theme }), withTheme({ theme: table.theme }));
  return withTheme({ ...file, ...given, omit: allOmitted(file.omit, table.omit ?? file.omit), theme });
}
