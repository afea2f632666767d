import { type Command, Option } from 'commander';
import { safeFileName } from '../../output/index.js';
import { NameSet } from '../../sheet/index.js';
import { addFileFlags, type FileFlags, fileOptions, outputDestination } from '../file-flags.js';
import { addOutputFlag, OUTPUT_HELP } from '../output-flag.js';
import { printReport } from '../print-report.js';
import { addReadFlags, INPUT_HELP, type ReadFlags, readInput, readOptions } from '../read-flags.js';

interface ConvertFlags extends ReadFlags, FileFlags {
  output?: string;
  theme?: 'report';
  trim?: boolean;
  join?: boolean;
}

const EXAMPLES = `
Examples:
  rowcast convert old.xls new.xlsx
  rowcast convert book.xlsx 'out/{sheet}.csv'
  rowcast convert jan.csv feb.csv year.xlsx --join --date-order dmy`;

async function runConvert(paths: string[], flags: ConvertFlags, command: Command): Promise<void> {
  const inputs = flags.output === undefined ? paths.slice(0, -1) : paths;
  const output = flags.output ?? paths[paths.length - 1];
  if (inputs.length === 0) command.error('error: the file to write is missing. Give it last, or with -o.');
  const { convertWorkbook } = await import('../../convert/index.js');
  let conversion = convertWorkbook(inputs.map(readInput), readOptions(flags));
  if (flags.trim) conversion = conversion.trim();
  if (flags.join) conversion = conversion.join();
  const options = { ...fileOptions(output, flags), theme: flags.theme };
  if (!output.includes('{sheet}')) {
    const report = await conversion.save(outputDestination(output, options), options);
    return printReport(report, output, flags);
  }
  const names = new NameSet();
  const pathOf = ({ name }: { name: string }): string => output.split('{sheet}').join(names.claim(safeFileName(name)));
  const reports = await conversion.split(pathOf, options);
  if (flags.json) console.log(JSON.stringify(reports, undefined, 2));
  else for (const report of reports) printReport(report, report.file, flags);
}

export function addConvertCommand(program: Command): void {
  const command = program
    .command('convert')
    .description('convert spreadsheets to another format')
    .usage('IN... (OUT | -o OUT) [options]')
    .argument(
      '<files...>',
      `the files to read, which go into one workbook: ${INPUT_HELP}. Without -o, the last one is the file to write`,
    );
  addOutputFlag(
    command,
    '<path>',
    `the file to write: ${OUTPUT_HELP}. With {sheet} in its name, each sheet gets a file`,
    false,
  )
    .addOption(new Option('--theme <name>', 'format a CSV file as a finished report').choices(['report']))
    .option('--trim', 'remove the empty rows and columns around the values')
    .option('--join', 'combine all sheets into one, matching their columns by header')
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', EXAMPLES)
    .action(runConvert);
  addFileFlags(addReadFlags(command));
}
