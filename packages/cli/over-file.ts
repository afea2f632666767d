import { withTheme } from '../export/index.js';
import type { ExportOptions } from '../rowcast/index.js';

/** Puts the options of flags over those of a file, part by part, as options go over a theme. */
export function overFile(file: ExportOptions | undefined, flags: ExportOptions): ExportOptions {
  if (!file) return flags;
  const options = withTheme<ExportOptions>({ ...flags, theme: { ...file, theme: flags.theme ?? file.theme } });
  // In the library these keys of csv come first, and here a flag does.
  const { csv } = options;
  if (csv && flags.encoding !== undefined) delete csv.encoding;
  if (csv && flags.nullText !== undefined && flags.csv?.null === undefined) delete csv.null;
  return options;
}
