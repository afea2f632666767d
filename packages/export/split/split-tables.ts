import {
  ByteBuffer,
  describeValue,
  MAX_HEADER_LENGTH,
  MAX_SHEET_NAME_LENGTH,
  optionName,
  RowcastError,
  TimeZone,
} from '../../core/index.js';
import type { Job } from '../../output/index.js';
import { cleanSheetName, type FormatLimits, NameSet } from '../../sheet/index.js';
import { BlockScanner } from '../cells/index.js';
import { TableInput } from '../input/index.js';
import { ColumnPlan } from '../plan/index.js';
import type { TableRequest } from '../request.js';
import { PartInput, type SplitRows } from './part-input.js';
import { RowRecords } from './row-records.js';

const MAX_PARTS = 1000;
/** How much of all parts together is gathered in memory. */
const GATHERED_BYTES = 4 * 1024 * 1024;
/** What Excel's filter calls NULL and empty text. */
const BLANK = '(blank)';

async function readParts(
  job: Job,
  { source, options }: TableRequest,
  columns: number,
): Promise<Map<string, PartInput>> {
  const sheet = options.sheet ?? cleanSheetName(source.name ?? '');
  const input = new TableInput(job, source, options, { columns, headerLength: job.zip ? Infinity : MAX_HEADER_LENGTH });
  const breathe = (): Promise<void> => job.breathe();
  const shared: SplitRows = {
    scratch: job.createScratch(),
    records: new RowRecords(),
    fields: [],
    whole: [],
    buffer: new ByteBuffer(),
    breathe,
  };
  const zone = options.timeZone === undefined ? undefined : new TimeZone(options.timeZone);
  // What it finds wrong with a value is found again, and reported, on the value's sheet.
  const scanner = job.zip ? undefined : new BlockScanner({ options, zone, longText: () => 'TEXT_TRUNCATED' });
  const parts = new Map<string, PartInput>();
  const save = async (): Promise<void> => {
    for (const part of parts.values()) await part.save();
  };
  input.continueAt(sheet, 0);
  for (let gathered = 0; await input.more(); ) {
    const rows = input.take(Infinity);
    for (let row = 0; row < rows.length; row++) {
      const key = rows.keys?.(row) ?? '';
      const part = parts.get(key) ?? new PartInput(shared);
      if (parts.set(key, part).size > MAX_PARTS) {
        const message = `${optionName('splitBy')} takes at most ${MAX_PARTS} values, and "${options.splitBy}" has more. Split by another column, or export less at a time.`;
        throw new RowcastError('LIMIT_EXCEEDED', message, { sheet, column: options.splitBy });
      }
      gathered += part.add(rows, input.active, row);
    }
    scanner?.scan(rows, input.active);
    job.progress('reading', sheet, input.rows);
    if (gathered < GATHERED_BYTES) continue;
    await save();
    gathered = 0;
  }
  await save();
  shared.fields = input.fix();
  const history = { complete: true, sameLook: false };
  if (scanner) shared.whole = shared.fields.map((field) => new ColumnPlan(field, scanner.of(field), options, history));
  return parts.size > 0 ? parts : new Map([['', new PartInput(shared)]]);
}

/** Gives tables that share a `sheet` one sheet for each value. Others take their names from their sources. */
function sheetSharer(
  job: Job,
  requests: readonly TableRequest[],
): (sheet?: string, name?: string) => string | undefined {
  const sheetsOf = (split: boolean): string[] =>
    requests.flatMap(
      ({ options }) => ((options.splitBy !== undefined) === split && options.sheet?.toLowerCase()) || [],
    );
  const shared = sheetsOf(true).filter((sheet, index, all) => all.indexOf(sheet) !== index);
  const taken = new NameSet(sheetsOf(false));
  const names = new Map<string, string>();
  return (sheet, name) => {
    if (job.zip || !sheet || !name || !shared.includes(sheet.toLowerCase())) return undefined;
    const key = sheet.toLowerCase() + name.slice(sheet.length);
    const known = names.get(key);
    if (known) return known;
    const free = taken.claim(cleanSheetName(name), MAX_SHEET_NAME_LENGTH);
    names.set(key, free);
    if (free !== name) {
      const message = `${describeValue(name)} is already in use or is not a valid sheet name, so the sheet is "${free}".`;
      job.warnings.add('SHEET_RENAMED', message, { sheet: free });
    }
    return free;
  };
}

/** Reads each table that has `splitBy`, and puts in its place a table for each value, in the order that they came in. */
export async function splitTables<Request extends TableRequest>(
  job: Job,
  requests: readonly Request[],
  { columns }: Pick<FormatLimits, 'columns'>,
): Promise<Request[]> {
  const tables: Request[] = [];
  const sharedSheet = sheetSharer(job, requests);
  for (const request of requests) {
    const { source, options } = request;
    if (options.splitBy === undefined) {
      tables.push(request);
      continue;
    }
    const { sheet, splitBy: _, active, selected, firstVisible, table, ...rest } = options;
    for (const [index, [key, input]] of [...(await readParts(job, request, columns))].entries()) {
      const name = input.isEmpty ? (sheet ?? source.name) : [sheet, key.trim() || BLANK].filter(Boolean).join(' ');
      const own =
        typeof table === 'object' && table.name && index > 0 ? { ...table, name: `${table.name}_${index + 1}` } : table;
      tables.push({
        ...request,
        input,
        source: { name, styled: source.styled, batches: (context) => source.batches(context) },
        options: {
          ...rest,
          sheet: sharedSheet(sheet, name),
          table: own,
          ...(index === 0 && { active, selected, firstVisible }),
        },
      });
    }
  }
  return tables;
}
