import { type Command, Option } from 'commander';
import type { EditOptions, PlacementOptions } from '../../edit/index.js';
import { databaseUrl, URL_HELP } from '../database-url.js';
import { addFileFlags, type FileFlags, fileOptions, outputDestination } from '../file-flags.js';
import { given } from '../flag-values.js';
import { addOptionsFlag, optionsFromFile } from '../options-flag.js';
import { addOutputFlag, OUTPUT_HELP } from '../output-flag.js';
import { printReport } from '../print-report.js';
import { addQueryFlags, followQueries, type Query } from '../query-flags.js';
import { addSheetFlags, type SheetFlags, sheetOptions } from '../sheet-flags.js';

interface ExportFlags extends Omit<SheetFlags, 'sheet'>, FileFlags, EditOptions, PlacementOptions {
  output: string;
  limit?: number;
}

const EXAMPLES = `
Examples:
  rowcast export postgres://localhost/shop --table orders -o orders.xlsx
  rowcast export shop.db -c 'select * from orders where total > ?' --param 100 -o large.csv
  rowcast export shop.db --table orders --sql 'select count(*) from users' --sheet Users -o shop.xlsx
  rowcast export shop.db --table orders --limit 100 --options look.yaml -o sample.xlsx
  rowcast export --file report.sql --format csv -o - | head`;

async function runExport(url: string | undefined, queries: readonly Query[], command: Command): Promise<void> {
  const flags = command.opts<ExportFlags>();
  const [{ querySource }, { exportSheets }, { overFile }] = await Promise.all([
    import('../query-source.js'),
    import('../../rowcast/index.js'),
    import('../over-file.js'),
  ]);
  const database = databaseUrl(url);
  const { append, template, ifSheetExists, intoTable } = flags;
  const options = overFile(await optionsFromFile(command), {
    ...sheetOptions({ ...flags, sheet: undefined }),
    ...given({ append, template, ifSheetExists, intoTable }),
    ...fileOptions(flags.output, flags),
  });
  const sheets = [];
  for (const query of queries)
    sheets.push({ data: await querySource(database, query, flags.limit), sheet: query.sheet });
  const report = await exportSheets(sheets, outputDestination(flags.output, options), options);
  printReport(report, flags.output, flags);
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write a table or a query to a spreadsheet')
    .usage('[url] (--table NAME | --sql TEXT | --file QUERY.sql)... -o OUT [options]')
    .argument('[url]', URL_HELP)
    .action((url: string | undefined) => runExport(url, queries(), command));
  addOutputFlag(addQueryFlags(command), '<path>', `the file to write: ${OUTPUT_HELP}`, true);
  addOptionsFlag(command)
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', EXAMPLES)
    .optionsGroup('Existing workbook:')
    .option('--append', 'add to the XLSX or CSV output file if it exists, instead of replacing it')
    .option('--template <path>', 'write into a copy of this XLSX file')
    .addOption(
      new Option(
        '--if-sheet-exists <action>',
        'what to do if the workbook already has the sheet (default: error)',
      ).choices(['error', 'new', 'replace', 'overlay', 'append']),
    )
    .option('--into-table <name>', 'replace the rows of the Excel table with this name');
  const queries = followQueries(addFileFlags(addSheetFlags(command)));
}
