import { TimeZone } from '../../core/index.js';
import { type CsvOptions, FieldWriter, TableEncoder } from '../../formats/csv/index.js';
import type { Job } from '../../output/index.js';
import { cleanSheetName } from '../../sheet/index.js';
import { Findings } from '../cells/index.js';
import { reportIgnored } from '../ignored-options.js';
import { type Field, type Rows, TableInput } from '../input/index.js';
import type { SheetReport } from '../report.js';
import type { TableRequest } from '../request.js';
import { lookAhead } from './look-ahead.js';
import { reportCellLosses, reportDropped } from './report-dropped.js';

const EMPTY_COLUMN = { column: { name: '', type: 'text' }, vector: undefined } as const;

function reportRepairs(job: Job, sheet: string, fields: readonly Field[], { vectors, firstRow }: Rows): void {
  const findings = new Findings();
  for (const { id, name } of fields) {
    if (vectors[id]) findings.noteRepairs(vectors[id], firstRow);
    findings.report(job.warnings, sheet, name);
  }
}

/** Writes one table as CSV. `rowsBefore` are those of the job's earlier tables. */
export async function exportCsv(job: Job, request: TableRequest, rowsBefore = 0): Promise<SheetReport> {
  const { source, options } = request;
  const sheet = options.sheet ?? cleanSheetName(source.name ?? '');
  reportDropped(job, options, sheet);
  reportIgnored(job, request, sheet);
  let placed: readonly (Field | undefined)[] = [];
  let row = 0;
  const openWriter = (csv: CsvOptions): Promise<FieldWriter> =>
    FieldWriter.create(csv, {
      sink: job.sink,
      warnings: job.warnings,
      nullText: options.nullText,
      place: (column) => ({ sheet, row, column: placed[column]?.name }),
    });
  // A bad option is found before the query runs.
  const fresh = request.continueCsv ? undefined : await openWriter(job.csv);
  const input =
    request.input ??
    new TableInput(
      job,
      source,
      { ...options, splitBy: undefined, rowStyle: undefined },
      { columns: Infinity, headerLength: Infinity },
    );
  input.continueAt(sheet, Number(options.header !== false));
  const { flags, batches } = await lookAhead(job, input, request, { sheet, wantsFlags: job.csv.dialect !== 'plain' });

  const fields = input.fix().filter(({ computed }) => !computed || computed.value);
  const { csv = job.csv, order } = (await request.continueCsv?.(fields)) ?? {};
  const out = fresh ?? (await openWriter(csv));
  placed = order?.map((index) => fields[index]) ?? fields;
  if (options.header !== false && fields.length > 0 && !order) {
    for (const { header } of fields) out.string(header);
    out.endRow();
    row++;
  }
  const zone = options.timeZone === undefined ? undefined : new TimeZone(options.timeZone);
  const encoder = new TableEncoder(out, zone, options.infinityText);
  let written = 0;
  for await (const rows of batches) {
    const { length, vectors } = rows;
    reportRepairs(job, sheet, fields, rows);
    reportCellLosses(job, rows, sheet);
    const writeRow = encoder.rowWriter(
      placed.map((field) =>
        field ? { column: { ...field.column, flag: flags.has(field.id) }, vector: vectors[field.id] } : EMPTY_COLUMN,
      ),
    );
    for (let i = 0; i < length && fields.length > 0; i++, row++) {
      writeRow(i);
      if (out.full) await out.flush();
    }
    await out.flush();
    written += length;
    job.progress('writing', sheet, rowsBefore + written);
  }
  await out.flush();

  const columns = fields.map(({ id, name, header, column, source }) => {
    const { nativeType, precision, scale } = source?.column ?? {};
    return { name, header, type: flags.has(id) ? ('boolean' as const) : column.type, nativeType, precision, scale };
  });
  return { name: sheet, rows: written, columns };
}
