import { describeValue, MAX_SHEET_NAME_LENGTH, optionName, RowcastError, type Warnings } from '../core/index.js';
import { cleanSheetName, cleanTableName, NamedSheets, NameSet } from '../sheet/index.js';

/** Names that the user gave, which derived ones must avoid. */
export interface ReservedNames {
  sheets?: readonly string[];
  tables?: readonly string[];
}

/** Hands out a workbook's sheet and table names. */
export class BookNames {
  readonly #warnings: Warnings;
  readonly #sheets: NameSet;
  readonly #tables: NameSet;
  readonly #givenTables = new NameSet();
  readonly #named = new NamedSheets();

  constructor(warnings: Warnings, reserved: ReservedNames) {
    this.#warnings = warnings;
    this.#sheets = new NameSet(reserved.sheets);
    this.#tables = new NameSet(reserved.tables);
  }

  /** Notes a name that is in use. */
  useSheet(name: string): void {
    if (!this.#sheets.has(name)) this.#sheets.claim(name);
  }

  /** Notes a formula of a table on this sheet, for `checkFormulas`. */
  noteFormula(text: string, sheet: string): void {
    this.#named.note(text, { sheet });
  }

  /** Once all sheets are known, throws if a formula names another. */
  checkFormulas(): void {
    this.#named.check(this.#sheets);
  }

  /** The name, or the first free one of `name (2)`, `name (3)`... */
  freeSheet(name: string): string {
    return this.#sheets.claim(name, MAX_SHEET_NAME_LENGTH);
  }

  /** A legal, free name from a source's own, or else the next of `Sheet1`, `Sheet2`... */
  deriveSheet(source: string | undefined): string {
    if (!source) {
      let number = 1;
      while (this.#sheets.has(`Sheet${number}`)) number++;
      return this.freeSheet(`Sheet${number}`);
    }
    const name = this.freeSheet(cleanSheetName(source));
    if (name !== source) {
      const message = `${describeValue(source)} is already in use or is not a valid sheet name, so the sheet is "${name}". Choose another name with ${optionName('the sheet option')}.`;
      this.#warnings.add('SHEET_RENAMED', message, { sheet: name });
    }
    return name;
  }

  givenTable(name: string): string {
    if (this.#givenTables.has(name)) {
      throw new RowcastError(
        'INVALID_NAME',
        `Two tables are named ${describeValue(name)}. Give each a name of its own.`,
      );
    }
    if (!this.#tables.has(name)) this.#tables.claim(name);
    return this.#givenTables.claim(name);
  }

  deriveTable(base: string): string {
    return this.#tables.claim(cleanTableName(base), Infinity, (number) => `_${number}`);
  }
}
