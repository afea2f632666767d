import {
  anInteger,
  describeValue,
  invalidOption,
  isRecord,
  RowcastError,
  suggest,
  withoutUndefined,
} from '../core/index.js';
import {
  checkProperties,
  checkSheetName,
  type DocumentProperties,
  NameSet,
  type SheetSettings,
  sameName,
} from '../sheet/index.js';
import type { CellStyle } from './cells/index.js';
import { defineName } from './names.js';
import { changeSettings, renameSheet, Sheet } from './sheet/index.js';
import { type BookState, SheetState } from './state/index.js';

/** A sheet, its name in any case, or its index from zero. */
export type SheetKey = Sheet | string | number;

export interface NewSheetOptions extends SheetSettings {
  /** Its place among the sheets, from zero. Default: the end. */
  index?: number;
}

/** What workbooks have in common, however they are saved. */
export abstract class BaseWorkbook {
  protected readonly state: BookState;
  readonly #faces = new WeakMap<SheetState, Sheet>();

  protected constructor(state: BookState) {
    this.state = state;
  }

  /** In the order of their tabs. */
  get sheets(): Sheet[] {
    return this.state.sheets.map((sheet) => this.#face(sheet));
  }

  /** A copy. `setProperties` changes them. */
  get properties(): DocumentProperties {
    return structuredClone(this.state.properties);
  }

  /** Without a name it is `Sheet1`, `Sheet2`... */
  addSheet(name?: string, options: NewSheetOptions = {}): Sheet {
    const { state } = this;
    state.checkOpen();
    if (!isRecord(options)) invalidOption('The options', 'an object', options);
    const { index = state.sheets.length, ...settings }: NewSheetOptions = options;
    this.#checkIndex(index, state.sheets.length);
    if (name !== undefined) this.#checkName(name);
    const sheet = new SheetState(state, name ?? this.#freeName());
    changeSettings(sheet, settings);
    state.sheets.splice(index, 0, sheet);
    return this.#face(sheet);
  }

  /** Throws `UNKNOWN_SHEET` if there is none. */
  sheet(key: string | number): Sheet {
    return this.#face(this.find(key));
  }

  /** Formulas, names, links, rules and charts that refer to the sheet follow. */
  renameSheet(key: SheetKey, name: string): this {
    const sheet = this.find(key);
    for (const each of this.state.sheets) each.checkOpen();
    this.#checkName(name, sheet);
    renameSheet(sheet, name);
    return this;
  }

  moveSheet(key: SheetKey, index: number): this {
    const sheet = this.find(key);
    const { sheets } = this.state;
    sheet.checkOpen();
    this.#checkIndex(index, sheets.length - 1);
    sheets.splice(index, 0, ...sheets.splice(sheets.indexOf(sheet), 1));
    return this;
  }

  /** Its own names go with it. Saving fails while anything else refers to it, unless a new sheet has taken its name. */
  removeSheet(key: SheetKey): this {
    const sheet = this.find(key);
    const { state } = this;
    sheet.checkOpen();
    state.sheets = state.sheets.filter((other) => other !== sheet);
    state.names = state.names.filter((entry) => entry.sheet !== sheet);
    sheet.closed = 'it has been removed';
    sheet.release();
    return this;
  }

  /**
   * Names a style, for cells, rows, columns and tables.
   *
   * @example workbook.addStyle('money', { numberFormat: 'currency' }).addStyle('sum', { extends: 'money', font: { bold: true } })
   */
  addStyle(name: string, style: CellStyle): this {
    this.state.checkOpen();
    this.state.styles.define(name, style);
    return this;
  }

  /** Names a range such as `'Data!A1:B9'`, a formula or a constant for the whole workbook. */
  defineName(name: string, meaning: string | number | boolean): this {
    this.state.checkOpen();
    defineName(this.state, name, meaning);
    return this;
  }

  /** What is left out stays. */
  setProperties(properties: DocumentProperties): this {
    this.state.checkOpen();
    checkProperties(properties, 'properties');
    Object.assign(this.state.properties, withoutUndefined(structuredClone(properties)));
    return this;
  }

  /** Discards everything. A file that is being written is cancelled, and nothing is left at its path. */
  destroy(): Promise<void> {
    return this.state.destroy();
  }

  protected find(key: SheetKey): SheetState {
    const { sheets, failure } = this.state;
    if (failure) throw failure;
    const found = sheets.find((sheet, index) =>
      typeof key === 'string' ? sameName(sheet.name, key) : key === index || key === this.#face(sheet),
    );
    if (found) return found;
    const names = sheets.map(({ name }) => name);
    const hint = typeof key === 'string' ? suggest(key, names) : ` It has ${names.length}, counted from zero.`;
    const wanted = key instanceof Sheet ? key.name : key;
    throw new RowcastError('UNKNOWN_SHEET', `The workbook has no sheet ${describeValue(wanted)}.${hint}`);
  }

  #face(sheet: SheetState): Sheet {
    const face = this.#faces.get(sheet) ?? new Sheet(sheet);
    this.#faces.set(sheet, face);
    return face;
  }

  /** No sheet can go before one that has been written out. */
  #checkIndex(index: number, last: number): void {
    anInteger(0, last)(index, 'index');
    this.state.sheets[index]?.checkOpen();
  }

  #checkName(name: string, owner?: SheetState): void {
    checkSheetName(name);
    const other = this.state.sheets.find((sheet) => sheet !== owner && sameName(sheet.name, name));
    if (!other) return;
    const message = `There is already a sheet named ${describeValue(other.name)}, and sheet names ignore case. Choose another name.`;
    throw new RowcastError('SHEET_EXISTS', message, { sheet: other.name });
  }

  #freeName(): string {
    const taken = new NameSet(this.state.sheets.map(({ name }) => name));
    let number = this.state.sheets.length + 1;
    while (taken.has(`Sheet${number}`)) number++;
    return `Sheet${number}`;
  }
}
