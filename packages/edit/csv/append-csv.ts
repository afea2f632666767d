import { describeValue, optionName } from '../../core/index.js';
import { exportTables, type Report, type TableRequest } from '../../export/index.js';
import { type CsvOptions, quoteCharacter } from '../../formats/csv/index.js';
import type { Job } from '../../output/index.js';
import type { Column } from '../../table/index.js';
import { copyRows } from './copy-rows.js';
import { findTable, type OldTable } from './find-table.js';
import { type OldFile, openOldFile } from './old-file.js';

type Fields = readonly { header: string; column: Column }[];

/** Three places may be a group of thousands, and say nothing. */
const DECIMAL_COMMA = /^-?[\d.]+,(?:\d{1,2}|\d{4,})$|^-?0,\d+$/;
const DECIMAL_POINT = /^-?[\d,]+\.(?:\d{1,2}|\d{4,})$|^-?0\.\d+$/;
const LOCAL_DATE = /^\d{1,2}([./-])\d{1,2}\1\d{4}\b/;

/** The first of the file's values that has this shape, in a column for which the data may have one of these types. */
function findValue({ order, rows }: OldTable, fields: Fields, types: RegExp, shape: RegExp): string | undefined {
  const places = [...order.keys()].filter((place) => types.test(fields[order[place]]?.column.type ?? ''));
  return rows.flatMap((row) => places.map((place) => row[place] ?? '')).find((value) => shape.test(value));
}

/** Numbers follow the file's decimal comma. Its dates may be read in two ways, so they are only reported. */
function followValues({ csv, warnings }: Job, path: string, table: OldTable, fields: Fields): CsvOptions {
  const date = findValue(table, fields, /^(?:date|timestamp|mixed)/, LOCAL_DATE);
  if (date !== undefined && csv.dateFormat === undefined && csv.timestampFormat === undefined) {
    const message = `${path} has dates such as ${describeValue(date)}, and new dates are written as yyyy-MM-dd. Set ${optionName('csv.dateFormat')} or ${optionName('csv.timestampFormat')} to match the file.`;
    warnings.add('VALUE_GUESSED', message, { topic: 'dates' });
  }
  const numbers = /^(?:decimal|float|money|mixed)$/;
  const comma = findValue(table, fields, numbers, DECIMAL_COMMA);
  if (csv.decimal !== undefined || comma === undefined || findValue(table, fields, numbers, DECIMAL_POINT)) return {};
  const message = `${path} has numbers such as ${describeValue(comma)}, so the new ones have a decimal comma too. Set ${optionName('csv.decimal')} to confirm or change that.`;
  warnings.add('VALUE_GUESSED', message, { topic: 'decimal' });
  return { decimal: ',' };
}

/** The file's line ending, which overrules the options, as its byte-order mark or its lack of one does. */
async function followLines(
  { csv, warnings }: Job,
  file: OldFile,
  quote: string,
): Promise<Required<CsvOptions>['newline']> {
  const lineEnd = /\r\n|\n|\r/;
  const unquoted = file.sample.split(quote).filter((_, index) => index % 2 === 0);
  const found = (lineEnd.exec(unquoted.join(' ')) ?? lineEnd.exec(file.sample))?.[0] as CsvOptions['newline'];
  const newline = found ?? csv.newline ?? '\r\n';
  const mark = file.charset.encode(Buffer.from('\ufeff'));
  const bom = file.charset.unicode && mark.equals(await file.source.read(0, mark.length));
  for (const [option, own] of [['newline', newline] as const, ['bom', bom] as const]) {
    if ((csv[option] ?? own) === own) continue;
    const message = `${optionName(`csv.${option}`)} was not used, since ${file.path} keeps its own, ${describeValue(own)}.`;
    warnings.add('OPTION_IGNORED', message, { topic: option });
  }
  return newline;
}

/** Writes the CSV file at `path` again, with the rows of a table after its own. */
export async function appendCsv(
  job: Job,
  path: string,
  requests: readonly TableRequest[],
): Promise<Pick<Report, 'rows' | 'sheets'>> {
  const file = await openOldFile(job, path);
  const quote = quoteCharacter(job.csv);
  const newline = await followLines(job, file, quote);
  const continueCsv: TableRequest['continueCsv'] = async (fields) => {
    const headers = fields.map(({ header }) => header);
    const wanted = { headers, headed: requests[0].options.header !== false, delimiter: job.csv.delimiter, quote };
    // Objects have no columns if there are none of them, and a file that was made from those has no header.
    const table = fields.length > 0 && file.sample.trim() !== '' ? await findTable(file, wanted) : undefined;
    const delimiter = table?.delimiter ?? job.csv.delimiter ?? ',';
    await copyRows(file, job.sink, { delimiter, quote, newline });
    const values = table && followValues(job, path, table, fields);
    const csv = { ...job.csv, ...values, delimiter, newline, encoding: file.charset.name, bom: false };
    return { csv, order: table?.order };
  };
  return exportTables(
    job,
    requests.map((request) => ({ ...request, continueCsv })),
  );
}
