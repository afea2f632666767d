import { withTheme } from '../export/index.js';
import type { ExportOptions } from '../rowcast/index.js';

/** Puts the options of flags over those of a file, part by part, as options go over a theme. */
export function overFile(file: ExportOptions | undefined, flags: ExportOptions): ExportOptions {
  if (!file) return flags;
  // A flag such as --total may name a computed column of the file.
  const columns = new Map(Object.entries(flags.columns ?? {}));
  const computed = flags.computed ?? file.computed?.map((column) => ({ ...column, ...columns.get(column.header) }));
  for (const { header } of file.computed && !flags.computed ? file.computed : []) columns.delete(header);
  const options = withTheme<ExportOptions>({
    ...flags,
    computed,
    columns: flags.columns && Object.fromEntries(columns),
    theme: { ...file, theme: flags.theme ?? file.theme },
  });
  // In the library these keys of csv come first, and here a flag does.
  const { csv } = options;
  if (csv && flags.encoding !== undefined) delete csv.encoding;
  if (csv && flags.nullText !== undefined && flags.csv?.null === undefined) delete csv.null;
  return options;
}
