import { RowcastError } from '../../../core/index.js';
import type { XlsxBook } from '../decode/index.js';

/** Strict files have namespaces of their own, into which our markup does not fit. */
export function isStrict({ workbook }: XlsxBook): boolean {
  return workbook.root.get('conformance') === 'strict' || (workbook.root.get('xmlns') ?? '').includes('purl.oclc.org');
}

export function refuseStrict(): never {
  const message =
    'The file is in the Strict Open XML format, which rowcast reads but does not add to. Save it as an Excel Workbook first, or convert it.';
  throw new RowcastError('UNSUPPORTED', message);
}
