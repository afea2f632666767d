import { createHash } from 'node:crypto';
import { PassThrough, type Writable } from 'node:stream';
import type { Session } from '../../../adapters/databases/shared/index.js';
import { optionName, RowcastError, releaseBuffer, type Warning } from '../../core/index.js';
import type { CsvOptions } from '../../formats/csv/index.js';
import { exportQuery, type Report, type SheetReport } from '../../rowcast/index.js';
import { cancellable } from '../cancellation.js';
import { withSubject } from '../failures.js';
import type { ManifestFile } from '../manifest.js';
import type { Settings } from '../options.js';
import type { Store } from '../store/index.js';
import { conditionsFor, type Task } from './task.js';
import { exportOptionsFor } from './task-options.js';
import { taskSource } from './task-source.js';

/** A run that files are being written to. */
export interface OpenRun {
  store: Pick<Store, 'write'>;
  name: string;
  settings: Settings;
  /** Throws if a file that is complete should not be put in place after all. */
  beforeFinish?(): Promise<void>;
}

interface Stored {
  bytes: number;
  sha256: string;
}

export function csvOptions(settings: Settings): CsvOptions | undefined {
  const csv = { ...settings.csv, ...settings.options?.csv };
  return settings.format === 'csv' ? { ...csv, dialect: csv.dialect ?? 'plain' } : undefined;
}

/** Stores and hashes what `produce` writes. If either side fails, both have stopped by the time that this rejects. */
export function storeFile<T extends object>(
  run: OpenRun,
  file: string,
  parent: AbortSignal,
  produce: (out: Writable, signal: AbortSignal) => Promise<T>,
): Promise<T & Stored> {
  return cancellable(parent, async (signal, cancel) => {
    const out = new PassThrough().on('error', () => {});
    const hash = createHash('sha256');
    let bytes = 0;
    signal.addEventListener('abort', () => out.destroy(signal.reason));
    const producing = produce(out, signal);
    async function* chunks(): AsyncGenerator<Uint8Array> {
      // Closing the stream here would report a closed destination in place of the store's own error.
      for await (const chunk of out.iterator({ destroyOnReturn: false })) {
        hash.update(chunk);
        bytes += chunk.length;
        yield chunk;
        // A part of a buffer is zlib's, which goes on writing to the rest.
        if (chunk.length === chunk.buffer.byteLength) releaseBuffer(chunk);
      }
      await producing;
      await run.beforeFinish?.();
    }
    const storing = run.store.write(run.name, file, chunks(), signal);
    await Promise.all([producing.catch(cancel), storing.catch(cancel)]);
    await storing;
    return { ...(await producing), bytes, sha256: hash.digest('hex') };
  });
}

/** A table's first sheet and those that it runs on into, but not the sheet of long text that may follow. */
export function sheetsFrom(first: string, { sheets, warnings }: Report): SheetReport[] {
  const start = sheets.findIndex(({ name }) => name === first);
  const more = warnings.find(({ code, sheet }) => code === 'SHEET_CONTINUED' && sheet === first)?.count ?? 0;
  return sheets.slice(start, start + 1 + more);
}

/** All but the sheet of long text, which comes last. */
export function dataSheets({ sheets, warnings }: Report): SheetReport[] {
  return warnings.some(({ code }) => code === 'TEXT_OVERFLOWED') ? sheets.slice(0, -1) : sheets;
}

export function describeFile(
  task: Task,
  settings: Settings,
  sheets: readonly SheetReport[],
  { bytes, sha256, warnings }: Stored & { warnings: Warning[] },
): ManifestFile {
  const { file, kind, name, table } = task;
  const options = Object.keys(exportOptionsFor(task, settings));
  const planned = table?.columns ?? [];
  const written = sheets[0].columns.map((column) => ({
    name: column.name,
    type: planned.find((own) => own.name === column.name)?.type ?? column.nativeType,
  }));
  const columns = table && options.length === 0 ? planned : written;
  const dropped = planned.map((column) => column.name).filter((own) => !columns.some((column) => column.name === own));
  const omitted = [...(table?.omitted ?? []), ...dropped];
  return {
    file,
    kind,
    schema: table?.schema,
    table: name,
    columns: columns.map((column) => ({ name: column.name, type: column.type || undefined })),
    omitted: omitted.length > 0 ? omitted : undefined,
    options: options.length > 0 ? options : undefined,
    filtered: conditionsFor(task, settings).length > 0 || undefined,
    sheets: settings.format === 'csv' ? undefined : sheets.map((sheet) => sheet.name),
    rows: sheets.reduce((sum, sheet) => sum + sheet.rows, 0),
    bytes,
    sha256,
    warnings,
  };
}

export function taskError(task: Task, error: unknown): unknown {
  if (!(error instanceof RowcastError) || error.code === 'ABORTED' || error.code === 'TIMEOUT') return error;
  const isHidden = (error.cause as { routine?: unknown } | undefined)?.routine === 'check_enable_rls';
  const remedy = `Use a role with BYPASSRLS, or set ${optionName('rowSecurity')} to dump only the rows that this role sees.`;
  return withSubject(task.label, error, isHidden ? remedy : undefined);
}

/** Writes one table or query to a file of its own. */
export async function writeTask(run: OpenRun, session: Session, task: Task): Promise<ManifestFile> {
  const { settings } = run;
  const data = taskSource(task, session, settings);
  const csv = csvOptions(settings);
  const options = exportOptionsFor(task, settings);
  const kind = csv
    ? ({ format: 'csv', csv: { ...csv, ...options.csv }, gzip: settings.gzip } as const)
    : ({ format: 'xlsx' } as const);
  try {
    const report = await storeFile(run, task.file, session.signal, (out, signal) =>
      exportQuery(data, out, { strict: settings.strict, ...options, ...kind, signal }),
    );
    const sheets = options.splitBy === undefined ? sheetsFrom(report.sheets[0].name, report) : dataSheets(report);
    return { ...describeFile(task, settings, sheets, report), rows: report.rows };
  } catch (error) {
    throw taskError(task, error);
  }
}
