import { type Command, Option } from 'commander';
import type { SheetOptions, TableChart } from '../export/index.js';
import { commaList, given, pairs, wholeNumber } from './flag-values.js';

type PlainFlags =
  | 'sheet'
  | 'select'
  | 'omit'
  | 'theme'
  | 'headers'
  | 'wrap'
  | 'columnComments'
  | 'splitBy'
  | 'title'
  | 'startAt'
  | 'lookahead'
  | 'timeZone'
  | 'nullText'
  | 'longNumbers'
  | 'longText'
  | 'rowsPerSheet'
  | 'maxRows';

export interface SheetFlags extends Pick<SheetOptions, PlainFlags> {
  header: boolean;
  autofilter: boolean;
  freeze: boolean;
  autofit: boolean;
  maxWidth?: number;
  tableStyle?: string;
  excelTable: boolean;
  rename?: [string, string][];
  numberFormat?: [string, string][];
  total?: [string, string][];
  computed?: [string, string][];
  link?: [string, string][];
  group?: [string, string][];
  note?: [string, string][];
  choices?: [string, string][];
  type?: [string, string][];
  dateUnit?: [string, string][];
  chart?: [string, string][];
}

export function addSheetFlags(command: Command): Command {
  return command
    .optionsGroup('Columns:')
    .option('--select <a,b>', 'write only these columns, in this order', commaList)
    .option('--omit <a,b>', 'leave out these columns', commaList)
    .addOption(
      new Option(
        '--headers <style>',
        'make readable headers from the column names, such as Total paid from total_paid',
      ).choices(['humanized']),
    )
    .option('--rename <column=header>', 'give a column another header; repeatable', pairs)
    .option(
      '--number-format <column=code>',
      "give a column an Excel number format, such as 'price=#,##0.00'; repeatable",
      pairs,
    )
    .option('--total <column=function>', 'add a total below a column, such as price=sum; repeatable', pairs)
    .option('--computed <header=formula>', "add a formula column, such as 'Gross=[@net]*1.2'; repeatable", pairs)
    .option(
      '--link <column=pattern>',
      "make a column's cells links, such as 'id=https://example.com/orders/{id}', or page=true if the values are URLs; repeatable",
      pairs,
    )
    .option(
      '--group <column=heading>',
      'put a heading above a column, shared with neighbours that have the same one; repeatable',
      pairs,
    )
    .option('--note <column=text>', 'put a note on the header of a column; repeatable', pairs)
    .option('--column-comments', "show the database's column comments as notes on the headers")
    .option('--choices <column=a,b>', 'give a column a drop-down list of these choices; repeatable', pairs)
    .optionsGroup('Values:')
    .option(
      '--type <column=type>',
      'write a column as this type, such as text, number, integer, boolean, date or timestamp; repeatable',
      pairs,
    )
    .option(
      '--date-unit <column=unit>',
      'the unit of a date that is stored as a number: seconds, milliseconds or julian; repeatable',
      pairs,
    )
    .option(
      '--time-zone <zone>',
      "the time zone to show timestamps in, such as Europe/Berlin (default: the connection's)",
    )
    .option('--null-text <text>', 'the text to write for NULL (default: an empty cell)')
    .addOption(
      new Option(
        '--long-numbers <as>',
        'write numbers of over 15 digits as exact text, or as rounded numbers (default: text)',
      ).choices(['text', 'number']),
    )
    .addOption(
      new Option(
        '--long-text <rule>',
        'for text of over 32,767 characters: put the whole text on an extra sheet, cut it, or fail (default: overflow)',
      ).choices(['overflow', 'truncate', 'error']),
    )
    .optionsGroup('Sheet:')
    .option('--sheet <name>', "the name of the sheet (default: the table's name, or else Sheet1)")
    .addOption(
      new Option('--theme <name>', 'format the sheet as a finished report, with readable headers').choices(['report']),
    )
    .option('--split-by <column>', 'write a sheet for each value of this column, or in a .zip a CSV file for each')
    .option('--chart <type=a,b>', 'add a chart of these columns, such as line=revenue,cost; repeatable', pairs)
    .option('--wrap', 'wrap all text (default: wrap long text if it fits in about six lines)')
    .option('--no-wrap', 'wrap no text')
    .option('--title <text>', 'put a heading above the table')
    .option('--start-at <cell>', "the table's top left cell, such as B3")
    .addOption(
      new Option(
        '--table-style <name>',
        "the name of an Excel table style, such as 'Light 1' (default: Medium 9)",
      ).conflicts('excelTable'),
    )
    .option('--no-excel-table', 'write plain cells instead of an Excel table')
    .option('--no-header', 'leave out the header row')
    .option('--no-autofilter', 'leave out the filter buttons')
    .option('--no-freeze', 'do not freeze the header row')
    .option('--no-autofit', 'do not fit the column widths to the values')
    .addOption(
      new Option('--max-width <characters>', 'the greatest width of a text column (default: 60)')
        .argParser(wholeNumber)
        .conflicts('autofit'),
    )
    .option('--lookahead <rows>', 'choose column widths and types from this many rows (default: all)', wholeNumber)
    .option('--rows-per-sheet <rows>', 'start a new sheet after this many rows', wholeNumber)
    .option(
      '--max-rows <rows>',
      'fail if there are more rows than this; to write only the first rows, use --limit',
      wholeNumber,
    );
}

/** Only what a flag asks for is set. The export checks the values. */
export function sheetOptions(flags: SheetFlags): SheetOptions {
  const { sheet, select, title, startAt, lookahead, timeZone, nullText, longNumbers, longText } = flags;
  const off = (on: boolean): false | undefined => (on ? undefined : false);
  const columns = new Map<string, object>();
  const computed = new Map(flags.computed?.map(([header, formula]) => [header, { header, formula }]));
  const { omit, theme, headers, wrap, columnComments, splitBy, total, numberFormat, group, note, dateUnit } = flags;
  const settings: Record<string, [string, unknown][] | undefined> = {
    ...{ header: flags.rename, type: flags.type, numberFormat, total, group, note, dateUnit },
    link: flags.link?.map(([name, pattern]) => [name, pattern === 'true' || pattern]),
    validation: flags.choices?.map(([name, list]) => [name, { type: 'list', values: list.split(',') }]),
  };
  for (const [key, values] of Object.entries(settings)) {
    for (const [name, value] of values ?? []) {
      if (!computed.has(name) && !columns.has(name)) columns.set(name, {});
      Object.assign(computed.get(name) ?? columns.get(name) ?? {}, { [key]: value });
    }
  }
  return {
    ...{ sheet, select, title, startAt, lookahead, timeZone, nullText, longNumbers, longText },
    ...{ omit, theme, headers, wrap, columnComments, splitBy },
    charts: flags.chart?.map(([type, series]) => ({ type, series: series.split(',') }) as TableChart),
    rowsPerSheet: flags.rowsPerSheet,
    maxRows: flags.maxRows,
    header: off(flags.header),
    autofilter: off(flags.autofilter),
    freeze: off(flags.freeze),
    autofit: off(flags.autofit) ?? given({ maxWidth: flags.maxWidth }),
    table: off(flags.excelTable) ?? given({ style: flags.tableStyle }),
    columns: given(Object.fromEntries(columns)),
    computed: flags.computed && [...computed.values()],
  };
}
