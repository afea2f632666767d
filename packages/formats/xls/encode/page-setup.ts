import { PAPER_SIZES, type PageText, type PrintSettings, pageTextCode, type SheetModel } from '../../../sheet/index.js';
import { orderedBreaks, type ReportLoss } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { bits, f64, longString, record, u16 } from './fields.js';
import { XLS_COLUMNS, XLS_ROWS } from './limits.js';

function pageText(type: number, text: string | PageText = ''): Buffer {
  const code = pageTextCode(text);
  return code === '' ? record(type) : record(type, longString(code));
}

/** [MS-XLS] 2.4.257. */
function setupRecord({ paper = 0, fitToPages, firstPageNumber, margins = {}, ...print }: PrintSettings): Buffer {
  const size = typeof paper === 'string' ? PAPER_SIZES[paper] : paper;
  const [wide, tall] = fitToPages ? [fitToPages.wide ?? 0, fitToPages.tall ?? 0] : [1, 1];
  // fLeftToRight, fPortrait, and fUsePage
  const flags =
    bits(print.pageOrder === 'overThenDown', print.orientation !== 'landscape') |
    (firstPageNumber === undefined ? 0 : 0x80);
  return record(
    RECORD.Setup,
    u16(size, print.scale ?? 100, firstPageNumber ?? 1, wide, tall, flags, 600, 600),
    f64(margins.header ?? 0.3),
    f64(margins.footer ?? 0.3),
    u16(1),
  );
}

/** From the page breaks to Setup. */
export function pageSetupRecords({ name, settings: { print = {} } }: SheetModel, report: ReportLoss): Buffer[] {
  const { margins = {} } = print;
  const breaks = (type: number, given: readonly number[] | undefined, limit: number, across: number): Buffer[] => {
    const all = orderedBreaks(given);
    const kept = all.filter((index) => index < limit);
    if (kept.length < all.length) report('page break', 'a page break beyond its last row or column', { sheet: name });
    return kept.length > 0 ? [record(type, u16(kept.length), ...kept.map((index) => u16(index, 0, across - 1)))] : [];
  };
  return [
    ...breaks(RECORD.HorizontalPageBreaks, print.rowBreaks, XLS_ROWS, XLS_COLUMNS),
    ...breaks(RECORD.VerticalPageBreaks, print.columnBreaks, XLS_COLUMNS, XLS_ROWS),
    pageText(RECORD.Header, print.header),
    pageText(RECORD.Footer, print.footer),
    record(RECORD.HCenter, u16(bits(print.centerHorizontally))),
    record(RECORD.VCenter, u16(bits(print.centerVertically))),
    record(RECORD.LeftMargin, f64(margins.left ?? 0.7)),
    record(RECORD.RightMargin, f64(margins.right ?? 0.7)),
    record(RECORD.TopMargin, f64(margins.top ?? 0.75)),
    record(RECORD.BottomMargin, f64(margins.bottom ?? 0.75)),
    setupRecord(print),
  ];
}
