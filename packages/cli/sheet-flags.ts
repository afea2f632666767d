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
    .option('--select <a,b>', 'which columns, in which order', commaList)
    .option('--omit <a,b>', 'columns to leave out', commaList)
    .addOption(new Option('--headers <style>', 'humanized turns total_paid into Total paid').choices(['humanized']))
    .option('--rename <column=header>', 'a header; repeatable', pairs)
    .option('--number-format <column=code>', "such as 'price=#,##0.00'; repeatable", pairs)
    .option('--total <column=function>', 'such as price=sum; repeatable', pairs)
    .option('--computed <header=formula>', "such as 'Gross=[@net]*1.2'; repeatable", pairs)
    .option('--link <column=pattern>', "such as 'id=https://example.com/orders/{id}', or page=true; repeatable", pairs)
    .option('--group <column=heading>', 'a heading above neighbouring columns; repeatable', pairs)
    .option('--note <column=text>', 'a note on the header; repeatable', pairs)
    .option('--column-comments', "put the database's comments on columns in notes")
    .option('--choices <column=a,b>', 'a drop-down; repeatable', pairs)
    .optionsGroup('Values:')
    .option(
      '--type <column=type>',
      'write a column as this type, such as text, number, integer, boolean, date or timestamp; repeatable',
      pairs,
    )
    .option(
      '--date-unit <column=unit>',
      'of dates stored as numbers: seconds, milliseconds or julian; repeatable',
      pairs,
    )
    .option('--time-zone <zone>', "for instants, such as Europe/Berlin (default: the connection's)")
    .option('--null-text <text>', 'what to write for NULL')
    .addOption(new Option('--long-numbers <as>', 'past 15 digits; default: text').choices(['text', 'number']))
    .addOption(
      new Option('--long-text <rule>', 'past 32,767 characters; default: overflow').choices([
        'overflow',
        'truncate',
        'error',
      ]),
    )
    .optionsGroup('Sheet:')
    .option('--sheet <name>', "default: the table's name, else Sheet1")
    .addOption(new Option('--theme <name>', 'a finished look, with headers for people').choices(['report']))
    .option('--split-by <column>', 'a sheet for each of its values, or in a .zip a file')
    .option('--chart <type=a,b>', 'a chart of these columns, such as column=revenue; repeatable', pairs)
    .option('--wrap', 'wrap all text (default: text that fits in about six lines)')
    .option('--no-wrap', 'wrap no text')
    .option('--title <text>', 'a heading above the table')
    .option('--start-at <cell>', "the table's top left cell, such as B3")
    .addOption(
      new Option('--table-style <name>', "Excel's, such as 'Light 1' (default: Medium 9)").conflicts('excelTable'),
    )
    .option('--no-excel-table', 'write plain cells')
    .option('--no-header', 'leave out the header row')
    .option('--no-autofilter', 'leave out the filter buttons')
    .option('--no-freeze', 'let the header scroll away')
    .option('--no-autofit', 'leave the column widths alone')
    .addOption(
      new Option('--max-width <characters>', 'of a text column (default: 60)')
        .argParser(wholeNumber)
        .conflicts('autofit'),
    )
    .option('--lookahead <rows>', 'fix widths and types after this many rows (default: all)', wholeNumber)
    .option('--rows-per-sheet <rows>', 'go on in a new sheet after this many', wholeNumber)
    .option('--max-rows <rows>', 'fail if there are more', wholeNumber);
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
