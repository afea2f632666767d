import { ByteBuffer, MAX_HEADER_LENGTH, RowcastError } from '../../core/index.js';
import type { Job } from '../../output/index.js';
import { cleanSheetName, type FormatLimits } from '../../sheet/index.js';
import { TableInput } from '../input/index.js';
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
    buffer: new ByteBuffer(),
    breathe,
  };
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
        const message = `splitBy takes at most ${MAX_PARTS} values, and "${options.splitBy}" has more. Split by another column, or export less at a time.`;
        throw new RowcastError('LIMIT_EXCEEDED', message, { sheet, column: options.splitBy });
      }
      gathered += part.add(rows, input.active, row);
    }
    job.progress('reading', sheet, input.rows);
    if (gathered < GATHERED_BYTES) continue;
    await save();
    gathered = 0;
  }
  await save();
  shared.fields = input.fix();
  return parts.size > 0 ? parts : new Map([['', new PartInput(shared)]]);
}

/** Reads each table that has `splitBy`, and puts in its place a table for each value, in the order that they came in. */
export async function splitTables<Request extends TableRequest>(
  job: Job,
  requests: readonly Request[],
  { columns }: Pick<FormatLimits, 'columns'>,
): Promise<Request[]> {
  const tables: Request[] = [];
  for (const request of requests) {
    const { source, options } = request;
    if (options.splitBy === undefined) {
      tables.push(request);
      continue;
    }
    const { sheet, splitBy: _, active, selected, firstVisible, table, ...rest } = options;
    for (const [index, [key, input]] of [...(await readParts(job, request, columns))].entries()) {
      const name = input.isEmpty ? (sheet ?? source.name) : [sheet, key || BLANK].filter(Boolean).join(' ');
      const own =
        typeof table === 'object' && table.name && index > 0 ? { ...table, name: `${table.name}_${index + 1}` } : table;
      tables.push({
        ...request,
        input,
        source: { name, styled: source.styled, batches: (context) => source.batches(context) },
        options: { ...rest, table: own, ...(index === 0 && { active, selected, firstVisible }) },
      });
    }
  }
  return tables;
}
