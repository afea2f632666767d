import { type Command, Option } from 'commander';
import type { EditOptions, PlacementOptions } from '../../edit/index.js';
import { databaseUrl, URL_HELP } from '../database-url.js';
import { addFileFlags, type FileFlags, fileOptions, outputDestination } from '../file-flags.js';
import { given } from '../flag-values.js';
import { printReport } from '../print-report.js';
import { addQueryFlags, followQueries, type Query } from '../query-flags.js';
import { addSheetFlags, type SheetFlags, sheetOptions } from '../sheet-flags.js';

interface ExportFlags extends Omit<SheetFlags, 'sheet'>, FileFlags, EditOptions, PlacementOptions {
  output: string;
}

const EXAMPLES = `
Examples:
  rowcast export postgres://localhost/shop --table orders -o orders.xlsx
  rowcast export shop.db --sql 'select * from orders where total > ?' --param 100 -o large.csv
  rowcast export shop.db --table orders --sql 'select count(*) from users' --sheet Users -o shop.xlsx
  rowcast export --file report.sql --format csv -o - | head`;

async function runExport(url: string | undefined, queries: readonly Query[], flags: ExportFlags): Promise<void> {
  const [{ querySource }, { exportSheets }] = await Promise.all([
    import('../query-source.js'),
    import('../../rowcast/index.js'),
  ]);
  const database = databaseUrl(url);
  const sheets = [];
  for (const query of queries) sheets.push({ data: await querySource(database, query), sheet: query.sheet });
  const destination = outputDestination(flags.output, flags);
  const { append, template, ifSheetExists, intoTable } = flags;
  const report = await exportSheets(sheets, destination, {
    ...sheetOptions({ ...flags, sheet: undefined }),
    ...given({ append, template, ifSheetExists, intoTable }),
    ...fileOptions(flags.output, flags),
  });
  printReport(report, flags.output, flags);
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write a table or a query to a spreadsheet')
    .usage('[url] (--table NAME | --sql TEXT | --file QUERY.sql)... -o OUT [options]')
    .argument('[url]', URL_HELP)
    .action((url: string | undefined, flags: ExportFlags) => runExport(url, queries(), flags));
  addQueryFlags(command)
    .requiredOption('-o, --output <path>', '.xlsx, .xml, .csv, .tsv, .xls, .zip or .csv.gz; - for standard output')
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', EXAMPLES)
    .optionsGroup('Existing workbook:')
    .option('--append', 'add to the XLSX or CSV file at --output, if there is one')
    .option('--template <path>', 'add to a copy of this XLSX file')
    .addOption(
      new Option('--if-sheet-exists <action>', 'default: error').choices([
        'error',
        'new',
        'replace',
        'overlay',
        'append',
      ]),
    )
    .option('--into-table <name>', "replace this Excel table's rows");
  const queries = followQueries(addFileFlags(addSheetFlags(command)));
}
