import picomatch from 'picomatch';
import { describeValue, optionName, RowcastError, suggest, type Warnings } from '../../core/index.js';
import type { Manifest, ManifestFile } from '../manifest.js';

/** The values of CSV options with which a file is still read as a default one. */
const LOADABLE: Readonly<Record<string, readonly unknown[]>> = {
  dialect: ['plain'],
  delimiter: [','],
  decimal: ['.'],
  newline: ['\r\n', '\n'],
  encoding: ['utf-8', 'utf8', 'UTF-8'],
  bom: [false],
  quote: ['needed', 'all', '"'],
  null: [''],
};

function unsupported(message: string): never {
  throw new RowcastError('UNSUPPORTED', message);
}

export function checkLoadable({ run, format, csv, archive }: Manifest): void {
  const remedy = 'Only a run of plain CSV, which is the default, can be restored.';
  if (format !== 'csv') unsupported(`${run} has the format ${format}. ${remedy}`);
  for (const [key, value] of Object.entries(csv ?? {})) {
    if (!LOADABLE[key]?.includes(value))
      unsupported(`${run} was written with ${optionName(`csv.${key}`)} set to ${describeValue(value)}. ${remedy}`);
  }
  if (archive) {
    unsupported(`${run} is a ZIP archive, which cannot be restored. Dump without ${optionName('the archive option')}.`);
  }
}

const namesOf = ({ schema, table }: ManifestFile): string[] => (schema ? [table, `${schema}.${table}`] : [table]);

function matching(files: readonly ManifestFile[], pattern: string): ManifestFile[] {
  // To picomatch a slash divides folders, and `*` would stop there.
  const flat = (text: string): string => text.replaceAll('/', '\uffff');
  const isMatch = picomatch(flat(pattern), { dot: true, nonegate: true, windows: false, flags: 's' });
  return files.filter((file) => namesOf(file).some((name) => name === pattern || isMatch(flat(name))));
}

export function chooseFiles(
  { run, files, snapshot }: Manifest,
  { include, exclude }: { include?: string[]; exclude: string[] },
  warnings: Warnings,
): ManifestFile[] {
  // A misspelt exclude would let replace empty the very table that it was to spare.
  const find = (pattern: string): ManifestFile[] => {
    const found = matching(files, pattern);
    if (found.length > 0) return found;
    const message = `${describeValue(pattern)} matches nothing in ${run}.${suggest(
      pattern,
      files.map(({ table }) => table),
    )}`;
    throw new RowcastError('UNKNOWN_TABLE', message);
  };
  const included = new Set(include?.flatMap(find) ?? files);
  const excluded = new Set(exclude.flatMap(find));
  const chosen = files.filter((file) => included.has(file) && !excluded.has(file));
  const others = chosen.filter(({ kind }) => kind !== 'table');
  if (others.length > 0) {
    const names = others.map(({ kind, table }) => `the ${kind} ${table}`).join(', ');
    unsupported(
      `${run} holds ${names}, and only tables can be restored. Leave the rest out with ${optionName('exclude')}.`,
    );
  }
  const shaped = chosen.find(({ options }) => options?.length);
  if (shaped) {
    unsupported(
      `${shaped.table} was written with the options ${shaped.options?.join(', ')}, so its file may not hold the table's own values. Leave it out with ${optionName('exclude')}.`,
    );
  }
  if (chosen.length === 0)
    throw new RowcastError(
      'UNKNOWN_TABLE',
      `No table of ${run} is left to restore. Check ${optionName('include')} and ${optionName('exclude')}.`,
    );
  if (!snapshot.consistent)
    warnings.add('PARTIAL_RUN', `The run's files may not all be from the same moment: ${snapshot.notes.join(' ')}`);
  return chosen;
}
