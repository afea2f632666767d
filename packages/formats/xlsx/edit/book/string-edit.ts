import { scanXml, type XmlTag } from '../../../shared/index.js';
import { targetOf, type WorkbookPart } from '../../decode/index.js';
import { PART_KINDS, SharedStrings } from '../../encode/index.js';
import { type PackageEdit, XmlNode } from '../package/index.js';

/** A table of shared strings: its empty root, how many it has, and the bytes that hold them. */
interface Outline {
  root: XmlNode;
  count: number;
  start: number;
  end: number;
}

async function outlineOf({ source }: PackageEdit, part: string): Promise<Outline> {
  const outline = { root: new XmlNode('sst'), count: 0, start: 0, end: 0 };
  const handler = {
    open(name: string, tag: XmlTag): void {
      if (tag.depth === 2 && name === 'si') outline.count++;
      if (tag.depth > 1) return;
      outline.root = XmlNode.parse(tag.bytes.toString('utf8', tag.start, tag.end).replace(/\/?>$/, '/>'));
      outline.start = tag.offset + tag.end;
    },
    close(name: string, tag: XmlTag): void {
      if (tag.depth === 2 && name === 'si') outline.end = tag.offset + tag.end;
    },
  };
  await scanXml(source.utf8(part), handler, source.limits, part);
  return outline;
}

/** Adds shared strings after a file's own, which stream through and are never held. */
export class StringEdit {
  readonly added = new SharedStrings();
  readonly #parts: PackageEdit;
  readonly #workbook: WorkbookPart;
  readonly #part: string;
  #outline: Outline | undefined;

  constructor(workbook: WorkbookPart, parts: PackageEdit) {
    const usual = 'xl/sharedStrings.xml';
    this.#parts = parts;
    this.#workbook = workbook;
    this.#part = targetOf(workbook.relationships, 'sharedStrings') ?? parts.source.find(usual)?.name ?? usual;
  }

  /** The index of the first string that is added. */
  async first(): Promise<number> {
    if (this.#parts.source.find(this.#part)?.size) this.#outline ??= await outlineOf(this.#parts, this.#part);
    return this.#outline?.count ?? 0;
  }

  async finish(): Promise<void> {
    if (this.added.count === 0) return;
    const parts = this.#parts;
    const { part: owner, relationships } = this.#workbook;
    if (!targetOf(relationships, 'sharedStrings')) await parts.register(owner, PART_KINDS.sharedStrings, this.#part);
    parts.out.overrides.set(this.#part, PART_KINDS.sharedStrings.contentType);
    parts.rewrite(this.#part);
    if (this.#outline) await this.#extend(this.#outline);
    else await parts.out.write(this.added.xml(false));
    await parts.out.archive.endEntry();
  }

  async #extend({ root, count, start, end }: Outline): Promise<void> {
    const { out, source } = this.#parts;
    root.acceptPlainMarkup();
    // How often the strings are used is optional, and no longer known.
    const [before, after] = root.set({ count: undefined, uniqueCount: count + this.added.count }).around(root);
    await out.write(before);
    let offset = 0;
    for await (const chunk of source.utf8(this.#part)) {
      await out.sink.write(chunk.subarray(Math.max(0, start - offset), Math.max(0, end - offset)));
      offset += chunk.length;
    }
    await out.write(this.added.items(false));
    await out.write(after);
  }
}
