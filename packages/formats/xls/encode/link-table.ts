import { type BookModel, type DefinedName, sameName } from '../../../sheet/index.js';
import type { ReportLoss } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { CODE_OF_ERROR, concat, record, shortString, u8, u16, u32 } from './fields.js';

const OWN_BOOK = 0;
const ADD_IN_BOOK = 1;
const NO_SHEET = -2;
const MISSING_SHEET = -1;

/** What a formula can call by number. Its definition may be still to come. */
export interface NameEntry {
  name: string;
  sheet?: string;
  isFunction?: boolean;
}

/** Numbers the sheets, names and add-in functions that formulas refer to, as they come up. */
export class LinkTable {
  readonly names: NameEntry[] = [];
  readonly #book: BookModel;
  readonly #nameNumbers = new Map<string, number>();
  /** The first and last sheet of each XTI. That of the add-ins has none. */
  readonly #spans: (readonly string[])[] = [];
  readonly #spanIndexes = new Map<string, number>();
  readonly #addIns: string[] = [];

  constructor(book: BookModel) {
    this.#book = book;
  }

  /** The index of the XTI for one sheet or a span of sheets. */
  sheets(names: readonly string[]): number {
    const key = names.join(':').toLowerCase();
    const index = this.#spanIndexes.get(key) ?? this.#spans.push(names) - 1;
    this.#spanIndexes.set(key, index);
    return index;
  }

  /** From one. */
  nameNumber(entry: NameEntry): number {
    const key = `${entry.sheet ?? ''}!${entry.name}`.toLowerCase();
    const number = this.#nameNumbers.get(key) ?? this.names.push(entry);
    this.#nameNumbers.set(key, number);
    return number;
  }

  definition({ name, sheet }: NameEntry): DefinedName | undefined {
    return this.#book.names.find((defined) => sameName(defined.name, name) && sameName(defined.sheet, sheet));
  }

  /** The XTI and the number that PtgNameX needs for a function of an add-in. */
  addIn(name: string): Buffer {
    return concat(u16(this.sheets([])), u32(this.#addIns.indexOf(name) + 1 || this.#addIns.push(name)));
  }

  /** SupBook, ExternName and ExternSheet. */
  records(sheets: readonly string[], report: ReportLoss): Buffer[] {
    if (this.#spans.length === 0) return [];
    const xtis = this.#spans.map((names) => {
      if (names.length === 0) return u16(ADD_IN_BOOK, NO_SHEET, NO_SHEET);
      const indexes = names.map((name) => sheets.findIndex((sheet) => sameName(sheet, name)));
      if (!indexes.includes(MISSING_SHEET)) return u16(OWN_BOOK, Math.min(...indexes), Math.max(...indexes));
      const missing = JSON.stringify(names[indexes.indexOf(MISSING_SHEET)]);
      report(`sheet ${missing}`, `a reference to the sheet ${missing}, which does not exist, so it is #REF!`);
      return u16(OWN_BOOK, MISSING_SHEET, MISSING_SHEET);
    });
    const addIns = this.#addIns.map((name) =>
      record(RECORD.ExternName, u16(0), u32(0), shortString(name), u16(2), u8(0x1c, CODE_OF_ERROR['#REF!'])),
    );
    return [
      record(RECORD.SupBook, u16(sheets.length, 0x0401)),
      ...(addIns.length > 0 ? [record(RECORD.SupBook, u16(1, 0x3a01)), ...addIns] : []),
      record(RECORD.ExternSheet, u16(xtis.length), Buffer.concat(xtis)),
    ];
  }
}
