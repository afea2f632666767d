import { MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import { PAPER_SIZES, type PageText, type PrintSettings, pageTextCode } from '../../../../sheet/index.js';
import { element, optional, whenTrue, xstringContent } from '../markup.js';

function pageSetupXml({ paper, scale, firstPageNumber, fitToPages, pageOrder, orientation }: PrintSettings): string {
  return optional('pageSetup', {
    paperSize: typeof paper === 'string' ? PAPER_SIZES[paper] : paper,
    scale,
    firstPageNumber,
    fitToWidth: fitToPages && (fitToPages.wide ?? 0),
    fitToHeight: fitToPages && (fitToPages.tall ?? 0),
    pageOrder,
    orientation,
    useFirstPageNumber: whenTrue(firstPageNumber !== undefined),
  });
}

function pageTextXml(name: string, text: string | PageText | undefined): string {
  const code = text === undefined ? '' : pageTextCode(text);
  return code && element(name, {}, xstringContent(code));
}

function breaksXml(name: string, starts: readonly number[] | undefined, max: number): string {
  const ids = [...new Set(starts)].sort((a, b) => a - b);
  if (ids.length === 0) return '';
  const breaks = ids.map((id) => element('brk', { id, max, man: true }));
  return element(name, { count: ids.length, manualBreakCount: ids.length }, ...breaks);
}

/** The elements from `<printOptions>` to `<colBreaks>`. */
export function printingXml(print: PrintSettings = {}): string {
  const { left = 0.7, right = 0.7, top = 0.75, bottom = 0.75, header = 0.3, footer = 0.3 } = print.margins ?? {};
  return [
    optional('printOptions', {
      horizontalCentered: whenTrue(print.centerHorizontally),
      verticalCentered: whenTrue(print.centerVertically),
      headings: whenTrue(print.headings),
      gridLines: whenTrue(print.gridlines),
    }),
    element('pageMargins', { left, right, top, bottom, header, footer }),
    pageSetupXml(print),
    optional('headerFooter', {}, pageTextXml('oddHeader', print.header), pageTextXml('oddFooter', print.footer)),
    breaksXml('rowBreaks', print.rowBreaks, MAX_COLUMNS - 1),
    breaksXml('colBreaks', print.columnBreaks, MAX_ROWS - 1),
  ].join('');
}
