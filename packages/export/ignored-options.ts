import { optionName } from '../core/index.js';
import type { Job } from '../output/index.js';
import { columnsIn, type SheetOptions } from './options.js';
import type { TableRequest } from './request.js';

/** The options that only a header row can show. `namesCount` is set where a column is known by its header all the same. */
function headerOptions(options: SheetOptions, namesCount: boolean): string[] {
  const columns = columnsIn(options);
  const given = {
    headers: !namesCount && options.headers,
    "a column's header": !namesCount && Object.values(options.columns ?? {}).some((column) => column?.header),
    headerStyle:
      (options.headerStyle && !columns.some(({ group }) => group)) || columns.some(({ headerStyle }) => headerStyle),
    note: columns.some(({ note }) => note),
    columnComments: options.columnComments,
    autofilter: options.autofilter,
  };
  return Object.entries(given).flatMap(([name, value]) => (value ? name : []));
}

/** Reports the options that another option or the format leaves without effect. No data is lost by that. */
export function reportIgnored({ format, warnings }: Job, { options, columnOf }: TableRequest, sheet: string): void {
  const table = typeof options.table === 'object' ? options.table : {};
  // Formulas, charts and a table that exists find a column by its header.
  const namesCount = Boolean(columnOf || table.name || options.computed?.length || options.charts?.length);
  const unshown = options.header === false ? headerOptions(options, namesCount).map(optionName).join(', ') : '';
  if (unshown) {
    const message = columnOf
      ? `The table that is filled keeps its own header row, so ${unshown} can have no effect. Change the header in the workbook.`
      : `With ${optionName('header: false')} there is no header row, so ${unshown} can have no effect. Leave one of them out.`;
    warnings.add('OPTION_IGNORED', message, { sheet, topic: 'header' });
  }

  if (format !== 'xml' && format !== 'xls') return;
  // The writers of these formats report a style.
  const parts = Object.entries(table).flatMap(([key, value]) => (value && key !== 'style' ? `table.${key}` : []));
  if (parts.length === 0) return;
  const message = `${format.toUpperCase()} has no Excel tables, so the rows are plain cells without ${parts.map(optionName).join(', ')}. Use .xlsx to keep the table.`;
  warnings.add('OPTION_IGNORED', message, { sheet, topic: 'table' });
}
