import type { OpenFile } from './input/index.js';
import type { WorkbookInfo } from './types.js';

export function workbookInfo({ file, book: { format, properties }, context: { warnings } }: OpenFile): WorkbookInfo {
  return { file, format, properties, warnings: warnings.live };
}
