import { optionName, type Warnings } from '../core/index.js';
import type { FileKind } from './formats.js';
import type { FileOptions } from './options.js';
import type { Target } from './targets/index.js';

/** Reports each file option that was given, and that means nothing for this format or destination. */
export function reportIgnoredOptions(options: FileOptions, kind: FileKind, target: Target, warnings: Warnings): void {
  const { format } = kind;
  const isCsv = format === 'csv' || format === 'tsv' || format === 'zip';
  const ignore = (option: string, reason: string): void => {
    warnings.add('OPTION_IGNORED', `${optionName(`The ${option} option`)} has no effect, ${reason}`, { topic: option });
  };
  const onlyFor = (option: string, formats: string): void =>
    ignore(option, `as it is for ${formats}, and this file is ${format.toUpperCase()}. Leave it out.`);

  if (options.compression !== undefined && format !== 'xlsx' && format !== 'zip' && !kind.gzip)
    onlyFor('compression', 'XLSX, ZIP and gzip');
  if (options.indent && format !== 'xml' && format !== 'xlsx') onlyFor('indent', 'XML and XLSX');
  if (!isCsv && Object.values(options.csv ?? {}).some((value) => value !== undefined))
    onlyFor('csv', 'CSV, TSV and ZIP');
  if (options.encoding !== undefined) {
    if (!isCsv && format !== 'xml') onlyFor('encoding', 'CSV, TSV, ZIP and XML');
    else if (isCsv && (options.csv?.encoding ?? options.encoding) !== options.encoding)
      ignore('encoding', `as ${optionName('csv.encoding')} overrides it. Give only one of them.`);
  }
  // As with an environment variable that was not set.
  if ('password' in options && options.password === undefined)
    ignore('password', 'as it is undefined, so the file is not encrypted. Give a password, or leave the key out.');
  if (options.filename !== undefined) {
    if (target.path !== undefined) ignore('filename', 'as the destination is a file with a name. Leave it out.');
    else if (target.headersSent)
      ignore('filename', "on the download's name, as the headers were already sent. Let the export send them.");
  }
}
