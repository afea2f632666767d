import { RowcastError } from '../../../core/index.js';
import { readTable, type XlsxBook } from '../decode/index.js';
import type { SourceTable } from './sheet/index.js';

/** Strict files have namespaces of their own, into which our markup does not fit. */
export function isStrict({ workbook }: XlsxBook): boolean {
  return workbook.root.get('conformance') === 'strict' || (workbook.root.get('xmlns') ?? '').includes('purl.oclc.org');
}

export function refuseStrict(): never {
  const message =
    'The file is in the Strict Open XML format, which rowcast reads but does not add to. Save it as an Excel Workbook first, or convert it.';
  throw new RowcastError('UNSUPPORTED', message);
}

/** A workbook's tables, and the highest id among them. */
export async function readTables({ parts, workbook }: XlsxBook): Promise<{ tables: SourceTable[]; lastId: number }> {
  const tables: SourceTable[] = [];
  let lastId = 0;
  for (const { name, part } of workbook.sheets) {
    for (const { kind, target } of part === undefined ? [] : await parts.relationships(part)) {
      const root = kind === 'table' ? await parts.xml(target) : undefined;
      const table = root && readTable(root);
      if (table) tables.push({ sheet: name, part: target, table });
      lastId = Math.max(lastId, root?.number('id') ?? 0);
    }
  }
  return { tables, lastId };
}

/** Slicers and timelines have caches in the workbook, which Excel refuses once what they filter is gone. */
export async function refuseSliced({ parts, workbook }: XlsxBook, sheet: string, part: string): Promise<void> {
  if (!workbook.relationships.some(({ kind }) => kind === 'slicerCache' || kind === 'timelineCache')) return;
  const related = await parts.relationships(part);
  if (!related.some(({ kind }) => ['slicer', 'timeline', 'pivotTable', 'table'].includes(kind))) return;
  const message = `The workbook has slicers, which may depend on "${sheet}", so that sheet cannot be removed or replaced. Use intoTable, or remove it in Excel.`;
  throw new RowcastError('UNSUPPORTED', message, { sheet });
}
