import { storedRange, toAddress } from '../../../../sheet/index.js';
import type { OfficePackage } from '../../decode/index.js';
import { WHOLE_ROW } from '../moves/index.js';
import type { XmlNode } from '../package/index.js';
import type { Dependencies, ReferenceEdit, Site } from '../references/index.js';
import { SharedFormulas, SheetReader } from '../rows/index.js';

/** One of the source's sheets, and all that bears on its cells. */
export interface SheetContext {
  /** Its name in the source. */
  name: string;
  part: string;
  references: ReferenceEdit;
  dependencies: Dependencies | undefined;
  /** Whether a cell's value goes. */
  isLost(row: number, column: number): boolean;
}

export interface SheetSurvey {
  /** The worksheet without its rows. */
  frame: XmlNode;
  /** Whether some cell's formula must read otherwise. */
  formulasChange: boolean;
  /** Each distance, in rows, that some of its cells move. */
  offsets: Set<number>;
}

export function cellSite(sheet: string, row: number, column: number): Site {
  return {
    sheet,
    at: { top: row, bottom: row, left: column, right: column },
    get what() {
      return `The cell ${toAddress(row, column)} of "${sheet}"`;
    },
  };
}

/** Reads a sheet once, to learn whether it must be written again, and to refuse or report what its formulas would lose. */
export async function surveySheet(source: OfficePackage, context: SheetContext): Promise<SheetSurvey> {
  const { name, part, references, dependencies, isLost } = context;
  const moves = references.changes.moves.on(name);
  const reader = new SheetReader(source.limits, part, true);
  const shared = new SharedFormulas();
  const offsets = new Set([0]);
  let formulasChange = false;
  for await (const rows of reader.read(source.utf8(part))) {
    for (const row of rows) {
      const { index, cells, attributes } = row;
      const place = (column: number): unknown => offsets.add((moves.rowOf(index, column) ?? index) - index);
      if (moves.list.length > 0) {
        if (attributes.size > 0) place(WHOLE_ROW);
        cells.forEach((_, column) => void place(column));
      }
      shared.each(row, ({ text, attributes }, column) => {
        const own = { top: index, bottom: index, left: column, right: column };
        dependencies?.add(name, (attributes.get('t') === 'array' && storedRange(attributes.get('ref'))) || own, text);
        // A formula that is about to be overwritten may need what it likes.
        if (!references.active || isLost(index, column)) return;
        if (references.update(text, cellSite(name, index, column)) !== text) formulasChange = true;
      });
    }
  }
  return { frame: reader.frame(), formulasChange, offsets };
}
