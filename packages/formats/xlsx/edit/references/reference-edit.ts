import { describeValue, MAX_SHEET_NAME_LENGTH, RowcastError } from '../../../../core/index.js';
import {
  attempt,
  mapReferences,
  NameSet,
  renameSheetInFormula,
  sameName,
  sheetsIn,
  type TableModel,
  tableColumnsIn,
} from '../../../../sheet/index.js';
import { moveEnds, type TableMove, type Usage } from './table-move.js';

interface BookChanges {
  /** From the old name to the new. */
  renames: ReadonlyMap<string, string>;
  moves: readonly TableMove[];
  /** Sheets whose names nothing has any more. */
  goneSheets: readonly string[];
  /** The tables of sheets that were removed or replaced, each with the one that has its name now. */
  goneTables: readonly { name: string; successor: TableModel | undefined }[];
}

/** Where a formula stands. `what` starts a message, as in "A chart". */
export interface Site {
  what: string;
  /** The old name of the sheet that its bare references mean. */
  sheet?: string;
  /** A cell's row. */
  row?: number;
  usage?: Usage;
}

/** The words of a formula, outside its texts and its sheets' names. */
export function wordsIn(text: string): string[] {
  return text.replace(/"[^"]*"|'[^']*'!/g, ' ').match(/[\p{L}_\\][\p{L}\p{N}_.\\?]*(?![\p{L}\p{N}_.\\?!])/gu) ?? [];
}

/** Brings the source's formulas in line with renamed sheets and resized tables. */
export class ReferenceEdit {
  readonly changes: BookChanges;
  /** Whether any formula could be affected. */
  readonly active: boolean;
  readonly #gone: NameSet;

  constructor(changes: BookChanges) {
    const { renames, moves, goneSheets, goneTables } = changes;
    this.changes = changes;
    this.active = renames.size + moves.length + goneSheets.length + goneTables.length > 0;
    this.#gone = new NameSet(goneSheets);
  }

  /** The formula as it must read now. It is an error if it needs something that is gone. */
  update(text: string, site: Site): string {
    if (!this.active) return text;
    const missing = this.missing(text);
    if (!missing) return this.follow(text, site);
    const remedy =
      missing.code === 'UNKNOWN_SHEET'
        ? 'Change or remove that first, or keep the sheet.'
        : 'Keep the table and its columns, as intoTable does.';
    const message = `${site.what} has ${describeValue(text)}, which needs ${missing.what}. That would be gone. ${remedy}`;
    throw new RowcastError(missing.code, message, { sheet: site.sheet });
  }

  /** The same, without the check. A formula that cannot be parsed stays. */
  follow(text: string, site: Site): string {
    return attempt(() => this.#renamed(this.#moved(text, site))) ?? text;
  }

  missing(text: string): { code: 'UNKNOWN_SHEET' | 'UNKNOWN_TABLE' | 'UNKNOWN_COLUMN'; what: string } | undefined {
    const { goneSheets, goneTables } = this.changes;
    const sheet = goneSheets.length > 0 && attempt(() => sheetsIn(text))?.find((name) => this.#gone.has(name));
    if (sheet) return { code: 'UNKNOWN_SHEET', what: `the sheet ${describeValue(sheet)}` };
    for (const { name, successor } of goneTables) {
      if (!wordsIn(text.replace(/\[[^[\]]*\]/g, ' ')).some((word) => sameName(word, name))) continue;
      if (!successor) return { code: 'UNKNOWN_TABLE', what: `the table ${name}` };
      const lost = attempt(() => tableColumnsIn(text))?.find(
        ({ table = '', column }) =>
          sameName(table, name) && !successor.columns.some((kept) => sameName(kept.name, column)),
      );
      if (lost)
        return { code: 'UNKNOWN_COLUMN', what: `the column ${describeValue(lost.column)} of the table ${name}` };
    }
    return undefined;
  }

  sheetName(old: string): string {
    return [...this.changes.renames].find(([from]) => sameName(from, old))?.[1] ?? old;
  }

  #moved(text: string, { sheet: home, row, usage = 'formula' }: Site): string {
    const { moves } = this.changes;
    if (moves.length === 0) return text;
    let changed = false;
    const moved = mapReferences(text, (ends, sheets) => {
      const sheet = sheets === undefined ? home : sheets.length === 1 ? sheets[0] : undefined;
      for (const move of moves) {
        const next =
          sheet !== undefined && sameName(move.sheet, sheet)
            ? moveEnds(ends, move, usage, home !== undefined && sameName(sheet, home) ? row : undefined)
            : ends;
        if (next === ends) continue;
        changed = true;
        return next;
      }
      return ends;
    });
    return changed ? moved : text;
  }

  /** Sheets may swap names, so each goes by way of one that is too long for any sheet. */
  #renamed(text: string): string {
    const renames = [...this.changes.renames];
    const passing = (index: number): string => `${'_'.repeat(MAX_SHEET_NAME_LENGTH)}${index}`;
    const halfway = renames.reduce((sofar, [from], index) => renameSheetInFormula(sofar, from, passing(index)), text);
    return halfway === text
      ? text
      : renames.reduce((sofar, [, to], index) => renameSheetInFormula(sofar, passing(index), to), halfway);
  }
}
