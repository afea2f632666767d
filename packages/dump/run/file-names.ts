import { NameSet } from '../../sheet/index.js';
import type { Settings } from '../options.js';
import { fillPattern, type Placeholders } from '../placeholders.js';

/** File systems allow 255 bytes, which must also hold a number and the extension. */
const MOST_BYTES = 200;
/** What Windows refuses, what no one can see or type, and dots or spaces at the ends. */
const UNSAFE = /[<>:"/\\|?*\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|^[. ]|[. ]$/gu;
const WINDOWS_DEVICE = /^(?=(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]|conin\$|conout\$) *(?:\.|$))/i;

function clean(name: string): string {
  const characters = [...name.normalize()].slice(0, MOST_BYTES);
  while (Buffer.byteLength(characters.join('')) > MOST_BYTES) characters.pop();
  return characters.join('').replace(UNSAFE, '_').replace(WINDOWS_DEVICE, '_') || '_';
}

/** A safe name for each, without an extension, that differs from the others also where case is ignored. */
export function fileStems(names: readonly string[]): string[] {
  const taken = new NameSet();
  const stems = names.map(clean);
  const isClaimed = stems.map((stem, index) => {
    // A name that needs no change has the first right to itself.
    const keeps = stem === names[index] && !taken.has(stem);
    if (keeps) taken.claim(stem);
    return keeps;
  });
  return stems.map((stem, index) => (isClaimed[index] ? stem : taken.claim(stem, Infinity, (number) => `~${number}`)));
}

const EXTENSION = /\.(?:xlsx|zip|csv(?:\.gz)?)$/i;

/** Gives the planned files the names that `fileName` asks for. */
export function nameFiles<Planned extends { file: string; label: string }>(
  tasks: readonly Planned[],
  { fileName, format, gzip, archive }: Settings,
  values: Placeholders,
): readonly Planned[] {
  if (fileName === undefined) return tasks;
  const stem = fileName.replace(EXTENSION, '');
  if (format === 'workbook')
    return tasks.map((task) => ({ ...task, file: `${clean(fillPattern(stem, values))}.xlsx` }));
  const isShared = tasks.length > 1 && !stem.includes('{table}');
  if (isShared && archive) return tasks;
  const each = isShared ? `${stem}-{table}` : stem;
  const stems = fileStems(tasks.map(({ label }) => fillPattern(each, { ...values, table: label })));
  return tasks.map((task, index) => ({ ...task, file: `${stems[index]}.${format}${gzip ? '.gz' : ''}` }));
}

/** `fileName` without its `{table}`, or else the job's name. */
export function archiveName({ fileName = '' }: Settings, values: Placeholders): string {
  const stem = fileName
    .replace(EXTENSION, '')
    .replace(/[-_. ]*\{table\}/g, '')
    .replace(/^[-_. ]+/, '');
  return `${clean(fillPattern(stem || '{job}', values))}.zip`;
}
