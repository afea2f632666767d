import type { OfficePackage } from '../../decode/index.js';
import { XmlNode } from '../package/index.js';
import { SheetReader } from '../rows/index.js';
import { SHEET_ORDER } from './sheet-order.js';

/** What a sheet takes over from the one that it replaces: the name that macros know it by, and its protection. */
export class Heritage {
  readonly #codeName: string | undefined;
  readonly #protection: XmlNode | undefined;

  private constructor(frame: XmlNode) {
    const protection = frame.child('sheetProtection');
    this.#codeName = frame.child('sheetPr')?.get('codeName');
    this.#protection = protection && new XmlNode(protection.name, protection.attributes);
  }

  static async read(source: OfficePackage, part: string): Promise<Heritage> {
    const reader = new SheetReader(source.limits, part, true);
    for await (const _ of reader.read(source.utf8(part)));
    return new Heritage(reader.frame());
  }

  /** Changes a worksheet's markup up to its first row. */
  head(markup: string): string {
    if (this.#codeName === undefined) return markup;
    const root = XmlNode.parse(`${markup}</sheetData></worksheet>`);
    root.ensure('sheetPr', SHEET_ORDER).set({ codeName: this.#codeName });
    return root.around(root.ensure('sheetData', SHEET_ORDER))[0];
  }

  /** Changes its markup from its last row on. */
  tail(markup: string): string {
    return markup.replace('</sheetData>', (end) => end + (this.#protection ?? ''));
  }
}
