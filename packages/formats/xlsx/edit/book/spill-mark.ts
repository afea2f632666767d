import type { Warnings } from '../../../../core/index.js';
import { targetOf, type WorkbookPart } from '../../decode/index.js';
import { metadataXml, PART_KINDS } from '../../encode/index.js';
import type { PackageEdit } from '../package/index.js';

/** Finds or makes the record that marks a formula as one that spills. */
export class SpillMark {
  readonly #parts: PackageEdit;
  readonly #workbook: WorkbookPart;
  readonly #warnings: Warnings;
  /** The file's own record, from one. 0 if it has metadata but no such record. */
  #own: number | undefined;
  #needed = false;

  constructor(workbook: WorkbookPart, parts: PackageEdit, warnings: Warnings) {
    this.#parts = parts;
    this.#workbook = workbook;
    this.#warnings = warnings;
  }

  async open(): Promise<void> {
    const root = await this.#parts.source.xml(targetOf(this.#workbook.relationships, 'sheetMetadata'));
    if (!root) return;
    const type = (root.child('metadataTypes')?.children ?? []).findIndex((item) => item.get('name') === 'XLDAPR') + 1;
    const records = root.child('cellMetadata')?.children ?? [];
    this.#own = records.findIndex((record) => record.child('rc')?.number('t') === type) + 1;
  }

  /** A cell's `cm`. */
  readonly take = (): number | undefined => {
    this.#needed = true;
    if (this.#own !== 0) return this.#own ?? 1;
    const message =
      'A formula cannot be marked to spill in this file, and shows one value. Give it a range with the array option.';
    this.#warnings.add('FEATURE_DROPPED', message, { topic: 'spill' });
    return undefined;
  };

  async finish(): Promise<void> {
    if (!this.#needed || this.#own !== undefined) return;
    const usual = 'xl/metadata.xml';
    const part = this.#parts.source.find(usual) ? this.#parts.freeName('xl/metadata') : usual;
    await this.#parts.register(this.#workbook.part, PART_KINDS.metadata, part);
    await this.#parts.out.add(part, PART_KINDS.metadata, metadataXml());
  }
}
