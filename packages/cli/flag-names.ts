import type { Command, Option } from 'commander';
import { describeValue, isRecord, nameOptionsWith, type OptionNamer } from '../core/index.js';
import type { ExportOptions } from '../rowcast/index.js';

/** The options that a file gave, and its path. */
export interface OptionsFile {
  path: string;
  options: ExportOptions;
}

/** The flags that are not their option's name in kebab case. */
const FLAGS: Readonly<Record<string, string>> = {
  'autofit.maxWidth': '--max-width',
  'column.header': '--rename',
  'column.validation': '--choices',
  'column.validation.values': '--choices',
  'csv.inferTypes': '--text',
  'table.style': '--table-style',
  autofit: '--max-width',
  charts: '--chart',
  password: '--password-env',
  queries: '--query',
  schemas: '--schema',
  sheets: '--sheet',
  table: '--table-style',
};
const OFF_FLAGS: Readonly<Record<string, string>> = { 'csv.inferTypes': '--text', table: '--no-excel-table' };

/** The options that several flags share. A message names those of them that were given. */
const SHARED: Readonly<Record<string, (flag: Option) => boolean>> = {
  columns: ({ flags }) => flags.includes('<column='),
  csv: ({ helpGroupHeading, long }) => helpGroupHeading === 'CSV output:' || long === '--dialect',
  tables: ({ flags }) => flags.includes('<table='),
};

const PHRASE =
  /^(?<article>(?:[Tt]he|an?|its) (?:column's )?)?(?<path>[a-z][\w.[\]]*)(?: options?)?(?:(?::| to)? (?<value>true|false|n|'.*'))?$/s;
/** The path of one column's or table's option. Its middle is the user's own name, and may hold anything. */
const OWNED = /^(?<list>columns|tables|queries)\.(?<owner>.*?)\.(?<key>validation\.values|\w+)(?:\[\d+\])?$/s;

const kebab = (name: string): string =>
  name.replaceAll('.', '-').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

function flagNamed(command: Command, names: readonly string[]): Option | undefined {
  // A restore's messages also tell how the dump was made.
  const dump =
    command.name() === 'restore' ? command.parent?.commands.find((other) => other.name() === 'dump') : undefined;
  const flags = [...command.options, ...(dump?.options ?? [])];
  return names.flatMap((name) => flags.find(({ long }) => long === name) ?? [])[0];
}

function findFlag(command: Command, path: string, isRead: boolean, isOff: boolean): Option | undefined {
  const plain = FLAGS[path] ?? `--${kebab(path.replace(/^(?:csv|column)\./, ''))}`;
  const names = isRead ? [path === 'password' ? '--in-password' : plain.replace('--', '--in-'), plain] : [plain];
  const off = `--no-${kebab(path)}`;
  return flagNamed(
    command,
    isOff ? [OFF_FLAGS[path] ?? off, ...names.map((name) => name.replace('--', '--no-'))] : names,
  );
}

function isSetIn(options: unknown, [key, ...rest]: readonly string[]): boolean {
  return isRecord(options) && Object.hasOwn(options, key) && (rest.length === 0 || isSetIn(options[key], rest));
}

/** A message may name an option of columns without saying which column has it. */
function isSetByFile(options: ExportOptions, path: string): boolean {
  const columns = [...Object.values(options.columns ?? {}), ...(options.computed ?? [])];
  const key = path.replace(/^column\./, '');
  return isSetIn(options, path.split('.')) || (path !== 'header' && columns.some((column) => isSetIn(column, [key])));
}

/** The path without what a flag does not spell: the place in a list, and the parts of a chart or a computed column. */
function flagPath(path: string): string {
  return path
    .replace(/^sheets\[\d+\]\./, '')
    .replace(/^charts\[.*/, 'charts')
    .replace(/^computed\[\d+\]\.(?:header|formula)$/, 'computed')
    .replace(/^computed\[\d+\]/, 'column')
    .replace(/\[\d+\]$/, '');
}

function withValue(flag: Option, value: string | undefined): string {
  const text = value?.replace(/^'|'$/g, '');
  if (text === undefined || !flag.required) return `${flag.long}`;
  return `${flag.long} ${flag.flags.includes('<column=') ? 'COLUMN=' : ''}${text}`;
}

/** Gives a command's flag for each option that a message marks. */
export function flagNamer(command: Command, file?: OptionsFile): OptionNamer {
  const isGiven = (flag: Option): boolean =>
    command.getOptionValueSource(flag.attributeName()) === 'cli' &&
    flag.negate === (command.getOptionValue(flag.attributeName()) === false);
  const takesFile = command.options.some(({ long }) => long === '--options');
  return (marked, isRead) => {
    // A dump keeps the options of the file under this key.
    const words = marked.replace(/^options\./, '');
    const owned = OWNED.exec(words)?.groups;
    if (owned) {
      const path = { columns: `column.${owned.key}`, tables: owned.key }[owned.list] ?? owned.list;
      const flag = findFlag(command, path, false, false);
      return flag ? `${flag.long} for ${describeValue(owned.owner)}` : words;
    }
    const phrase = PHRASE.exec(words)?.groups;
    if (!phrase) return words;
    const { article = '', path, value } = phrase;
    if (path.startsWith('limits.')) return `--max ${path.slice('limits.'.length)}`;

    const shared = Object.hasOwn(SHARED, path) ? command.options.filter(SHARED[path]).filter(isGiven) : [];
    const key = /its|column's/.test(article) ? `column.${path}` : flagPath(path);
    const flag = findFlag(command, key, isRead, value === 'false');
    const isAdvice = /^an? $/.test(article) || (path === 'type' && value !== undefined);
    const isInFile = file && !isAdvice && isSetByFile(file.options, key) && !(flag && isGiven(flag));
    const places = [...shared.map(({ long }) => long), ...(isInFile ? [`${words} in ${file.path}`] : [])];
    if (places.length > 0) return places.join(' or ');
    // "Give the column a note" still needs its noun.
    if (flag?.flags.includes('<column=') && /^(?:a|the) $/i.test(article))
      return `${words} (${withValue(flag, value)})`;
    if (flag) return withValue(flag, value);
    return `${words} (${takesFile ? 'in an --options file' : 'an option of the library'})`;
  };
}

/** From now on, messages name this command's flags. A job file has the library's options, so there they keep their names. */
export function nameFlagsOf(command: Command, file?: OptionsFile): void {
  const readsJobs = command.registeredArguments.some((argument) => argument.name() === 'jobs');
  nameOptionsWith(readsJobs ? (words) => words : flagNamer(command, file));
}
