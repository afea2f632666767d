import { SOURCE_OPTION_CHECKS } from '../../adapters/index.js';
import { type Check, isPlainObject, isRecord, RowcastError, shape } from '../core/index.js';
import { EDIT_CHECKS, PLACEMENT_CHECKS } from '../edit/index.js';
import { SHEET_OPTION_CHECKS, withTheme } from '../export/index.js';
import { FILE_OPTION_CHECKS } from '../output/index.js';
import type { ExportOptions } from '../rowcast/index.js';
import { checked } from './validation.js';

/** The options of an export that a dump settles itself. */
const REMEDIES = {
  format: "Set the dump's own format instead.",
  gzip: "Set the dump's own gzip instead.",
  filename: 'Give the dump a pattern for its file names instead.',
  signal: 'Give the signal to the whole dump.',
  append: 'Each run writes new files, so give the workbook as template.',
};

/** How a dump's files look: the options of an export. */
export type DumpExportOptions = Omit<ExportOptions, keyof typeof REMEDIES>;

/** The options that hold for a whole file, and not for one of its tables. */
export const FILE_KEYS: readonly string[] = Object.keys({ ...FILE_OPTION_CHECKS, ...EDIT_CHECKS });

const refusals = Object.entries(REMEDIES).map(([key, remedy]): [string, Check] => [
  key,
  (_value, name) => {
    throw new RowcastError('INVALID_OPTION', `${name} cannot be used in a dump. ${remedy}`);
  },
]);

/** Every option of an export. */
export const EXPORT_CHECKS: Readonly<Record<string, Check>> = {
  ...SHEET_OPTION_CHECKS,
  ...SOURCE_OPTION_CHECKS,
  ...PLACEMENT_CHECKS,
  ...FILE_OPTION_CHECKS,
  ...EDIT_CHECKS,
};

const checkAll = shape({ ...EXPORT_CHECKS, ...Object.fromEntries(refusals) });

export const exportOptionsSchema = checked<DumpExportOptions>('options', (value, name) => {
  // An export only warns of this, and nobody watches a dump write the file in the clear.
  if (isRecord(value) && 'password' in value) FILE_OPTION_CHECKS.password(value.password, `${name}.password`);
  checkAll(withTheme(value), name);
});

type Holder = { options?: DumpExportOptions };
type Holders = Holder & Record<'tables' | 'queries', Record<string, Holder>>;

/** Every `options` of a dump, with its path. */
export function allOptions(settings: Holders): [path: string[], options: DumpExportOptions][] {
  const own = (['tables', 'queries'] as const).flatMap((kind) =>
    Object.entries(settings[kind]).map(([name, holder]): [string[], Holder] => [[kind, name], holder]),
  );
  return [[[], settings] as [string[], Holder], ...own].flatMap(([path, { options }]) =>
    options ? [[[...path, 'options'], options] as [string[], DumpExportOptions]] : [],
  );
}

/** Those of files and of protected sheets, also within themes. */
export function passwordsOf(settings: Holders): string[] {
  const within = (value: unknown): string[] =>
    isRecord(value) && isPlainObject(value)
      ? Object.entries(value).flatMap(([key, item]) =>
          key === 'password' && typeof item === 'string' ? item : within(item),
        )
      : [];
  return allOptions(settings).flatMap(([, options]) => within(options));
}

/** For `JSON.stringify`. A password is secret, and a template's path differs from machine to machine. */
export function comparable(key: string, value: unknown): unknown {
  return (key === 'password' || key === 'template') && typeof value === 'string' ? true : value;
}

/** The same dump, with each template's path passed through `locate`. */
export function withTemplates<Dump extends Holders>(dump: Dump, locate: (path: string) => string): Dump {
  const located = (options: DumpExportOptions): DumpExportOptions => ({
    ...options,
    ...(typeof options.template === 'string' && { template: locate(options.template) }),
    ...(isRecord(options.theme) && { theme: located(options.theme) }),
  });
  const moved = <T extends Holder>(holder: T): T =>
    holder.options ? { ...holder, options: located(holder.options) } : holder;
  const each = (holders: Record<string, Holder>): Record<string, Holder> =>
    Object.fromEntries(Object.entries(holders).map(([name, holder]) => [name, moved(holder)]));
  return { ...moved(dump), tables: each(dump.tables), queries: each(dump.queries) };
}
