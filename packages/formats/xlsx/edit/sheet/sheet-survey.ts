import { storedRange, toAddress } from '../../../../sheet/index.js';
import type { OfficePackage } from '../../decode/index.js';
import type { XmlNode } from '../package/index.js';
import type { Dependencies, ReferenceEdit, Site } from '../references/index.js';
import { SharedFormulas, SheetReader } from '../rows/index.js';

export interface SheetSurvey {
  /** The worksheet without its rows. */
  frame: XmlNode;
  /** Whether some cell's formula must read otherwise, or needs something that is gone. */
  formulasChange: boolean;
}

export function cellSite(sheet: string, row: number, column: number): Site {
  return {
    sheet,
    row,
    get what() {
      return `The cell ${toAddress(row, column)} of "${sheet}"`;
    },
  };
}

/** Reads a sheet once, to learn whether it must be written again. */
export async function surveySheet(
  source: OfficePackage,
  { name, part }: { name: string; part: string },
  references: ReferenceEdit,
  dependencies: Dependencies | undefined,
): Promise<SheetSurvey> {
  const reader = new SheetReader(source.limits, part, true);
  const shared = new SharedFormulas();
  let formulasChange = false;
  for await (const rows of reader.read(source.utf8(part))) {
    for (const row of rows) {
      shared.each(row, ({ text, attributes }, column) => {
        const own = { top: row.index, bottom: row.index, left: column, right: column };
        dependencies?.add(name, (attributes.get('t') === 'array' && storedRange(attributes.get('ref'))) || own, text);
        if (formulasChange || !references.active) return;
        formulasChange =
          references.missing(text) !== undefined || references.follow(text, cellSite(name, row.index, column)) !== text;
      });
    }
  }
  return { frame: reader.frame(), formulasChange };
}
