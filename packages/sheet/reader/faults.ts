import { type Place, RowcastError } from '../../core/index.js';

export function damagedFile(fault: string, details: Place & { cause?: unknown } = {}): RowcastError {
  return new RowcastError(
    'DAMAGED_FILE',
    `The file is damaged: ${fault}. Get a new copy, or let Excel repair it.`,
    details,
  );
}

export function truncatedFile(fault: string): RowcastError {
  return new RowcastError('TRUNCATED_FILE', `The file is truncated: ${fault}. Download or copy it again.`);
}

/** `what` is a noun with its article, such as `a PDF document`. */
export function foreignFile(what: string): RowcastError {
  return new RowcastError(
    'UNKNOWN_FORMAT',
    `The file is ${what}, not a spreadsheet that rowcast reads. Give XLSX, XLSM, XLS, Excel 2003 XML or CSV.`,
  );
}
