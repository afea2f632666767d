import type { XlsxBook, XlsxEditor } from '../formats/xlsx/index.js';
import type { Job } from '../output/index.js';
import type { BookModel } from '../sheet/index.js';

/** Starts the job's file as a copy of a workbook. `macros` is what `wantsMacros` says of the destination. */
export async function openEditor(
  job: Job,
  book: XlsxBook,
  model: BookModel,
  macros: boolean | undefined,
): Promise<XlsxEditor> {
  const { XlsxEditor } = await import('../formats/xlsx/index.js');
  const editor = new XlsxEditor(book, job.writerContext(model));
  job.defer(() => editor.discard());
  await editor.open(macros);
  return editor;
}
